if run_python_tests
  test('cvbs-pipelines', python,
    args: files('pipelines.py'),
    suite: ['tool', 'cvbs'],
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endif
