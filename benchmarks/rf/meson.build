if run_python_tests and config.has('HAVE_RFDEMOD')
  benchmark('rf', python,
    args: files('speed.py'),
    env: benchmark_env,
    depends: plugin,
    timeout: 900,
  )
endif
