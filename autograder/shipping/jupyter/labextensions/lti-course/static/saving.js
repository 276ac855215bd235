// JupyterLab's Download gives the last saved copy, so a student could hand in a notebook without their answers.
(() => {
  function activate(app) {
    const notebooks = new Set();
    app.docRegistry.addWidgetExtension("Notebook", {
      createNew(_panel, context) {
        if (notebooks.has(context)) return;
        notebooks.add(context);
        context.disposed.connect(() => notebooks.delete(context));
        saveInTurn(context);
      },
    });

    // The File menu and the file browser both ask for this address.
    const { contents } = app.serviceManager;
    const address = contents.getDownloadUrl.bind(contents);
    contents.getDownloadUrl = async (path) => {
      const open = [...notebooks].find((context) => context.path === path);
      if (open?.model.dirty && open.contentsModel?.writable) await open.save();
      return address(path);
    };
  }

  // A save that overlaps a slow one takes it for someone else's, and asks whether to overwrite the file.
  function saveInTurn(context) {
    const save = context.save.bind(context);
    let running = Promise.resolve();
    let waiting = null;
    const next = () => {
      waiting = null;
      return (running = save());
    };
    context.save = () => (waiting ??= running.then(next, next));
  }

  // What JupyterLab expects of a prebuilt extension. With nothing to import, this one needs no bundler.
  const extension = { __esModule: true, default: { id: "lti-course:saving", autoStart: true, activate } };
  (window._JUPYTERLAB ??= {})["lti-course"] = { init() {}, get: async () => () => extension };
})();
