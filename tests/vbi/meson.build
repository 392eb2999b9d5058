if run_python_tests
  test('vbi-pipelines', python,
    args: files('pipelines.py'),
    suite: ['tool', 'vbi'],
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endif
