# The benchmark uses the same signals and measurements.
cvbs_support_dep = declare_dependency(
  link_with: static_library('akcvbssupport',
    'support/channel.c',
    'support/encoder.c',
    'support/frames.c',
    'support/image.c',
    'support/wave.c',
    dependencies: common_dep,
  ),
  dependencies: common_dep,
)

cvbs_test_dep = declare_dependency(
  compile_args: '-DCOMMON_DIR="@0@"'.format(meson.project_source_root() / 'common'),
  dependencies: cvbs_support_dep,
)

foreach name : ['accuracy', 'controls', 'faults', 'file', 'inputs', 'kernels',
                'norms', 'picture']
  suites += [['cvbs', name, files(name + '.c'), cvbs_test_dep]]
endforeach
suites += [['cvbs', 'element', files('element.c', 'rig.c'), cvbs_test_dep]]
