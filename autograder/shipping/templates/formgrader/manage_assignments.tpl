{#- An exchange needs a course id. A course with none is spared the warnings and the buttons that concern one. -#}
{%- extends "nbgrader/manage_assignments.tpl" -%}

{%- block head -%}
{{ super() }}
{% if not course_id %}
{#- The columns are Status, Release, Collect, and the two for nbgrader's own feedback, which shows hidden tests. -#}
<style>tr > :is(:nth-child(3), :nth-child(7), :nth-child(8), :nth-child(n + 10)) { display: none; }</style>
{% endif %}
{%- endblock -%}

{%- block messages -%}
{% if course_id %}
{{ super() }}
{% else %}
<p>Mark written answers under <a href="{{ base_url }}/formgrader/gradebook">Manual Grading</a>.
To release, collect, grade or write feedback, run <code>lti-course</code> in a terminal.</p>
{% endif %}
{%- endblock -%}
