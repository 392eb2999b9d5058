recipe_pages += ['composite', 'picture']

cvbs_test_dep = declare_dependency(
  compile_args: '-DCOMMON_DIR="@0@"'.format(meson.project_source_root() / 'common'),
  dependencies: cvbs_support_dep,
)

foreach name : ['accuracy', 'controls', 'dropouts', 'faults', 'file', 'inputs', 'kernels',
                'norms', 'picture', 'separation', 'sources']
  suites += [['cvbs', name, files(name + '.c'), cvbs_test_dep]]
endforeach
suites += [['cvbs', 'element', files('element.c', 'rig.c'), cvbs_test_dep]]

python_suites += [['cvbs', 'pipelines', files('pipelines.py')]]
