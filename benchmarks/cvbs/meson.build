benchmark('cvbs-accuracy',
  executable('benchmark-cvbs', 'accuracy.c', dependencies: cvbs_support_dep),
  timeout: 900,
)

if run_python_tests
  benchmark('cvbs-speed', python,
    args: files('speed.py'),
    env: benchmark_env,
    depends: plugin,
    timeout: 900,
  )
endif
