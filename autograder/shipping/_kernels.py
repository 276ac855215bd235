"""How the servers talk to their kernels."""

import zmq


def encryption() -> list[str]:
    """Server arguments. Without them each kernel prints a warning about eavesdropping in the user's terminal."""
    return ["--MappingKernelManager.transport_encryption=auto"] if zmq.has("curve") else []
