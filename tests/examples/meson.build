if run_python_tests and get_option('examples').allowed()
  foreach language, command : { 'c': [monitor_example], 'python': [python.full_path(), monitor_script] }
    test('example-' + language, python,
      args: [files('dialogue.py'), command],
      suite: ['tool', 'examples'],
      env: tool_env,
      depends: plugin,
      timeout: 300,
    )
  endforeach
endif
