# The benchmark uses the same signals and measurements.
cvbs_support_dep = declare_dependency(
  link_with: static_library('akcvbssupport',
    'support/channel.c',
    'support/encoder.c',
    'support/frames.c',
    'support/image.c',
    'support/wave.c',
    c_args: cc.get_supported_arguments('-fcx-limited-range'),
    dependencies: common_dep,
  ),
  dependencies: common_dep,
)

foreach name : ['picture']
  suites += [['cvbs', name, files(name + '.c'), cvbs_support_dep]]
endforeach
