# Debian's own Python, which has the bindings, goes before any other on the path.
vbi_python = find_program('/usr/bin/python3', 'python3', required: get_option('tests'))
if vbi_python.found() and not meson.is_cross_build()
  test('vbi-pipelines', vbi_python,
    args: files('pipelines.py'),
    suite: ['tool', 'vbi'],
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endif
