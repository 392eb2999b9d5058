if run_python_tests
  benchmark('bt656', python,
    args: files('main.py'),
    env: benchmark_env,
    depends: plugin,
    timeout: 900,
  )
endif
