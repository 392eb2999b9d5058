recipe_pages += ['composite']

cvbs_test_dep = declare_dependency(
  compile_args: '-DCOMMON_DIR="@0@"'.format(meson.project_source_root() / 'common'),
  dependencies: cvbs_support_dep,
)

foreach name : ['accuracy', 'controls', 'dropouts', 'faults', 'file', 'inputs', 'kernels',
                'norms', 'picture']
  suites += [['cvbs', name, files(name + '.c'), cvbs_test_dep]]
endforeach
suites += [['cvbs', 'element', files('element.c', 'rig.c'), cvbs_test_dep]]

if run_python_tests
  test('cvbs-pipelines', python,
    args: files('pipelines.py'),
    suite: ['tool', 'cvbs'],
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endif
