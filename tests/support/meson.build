check_dep = declare_dependency(
  link_with: static_library('akcheck', 'check.c',
    dependencies: [plugin_dep, gst_check_dep]),
  dependencies: [plugin_dep, gst_check_dep, sanitize_dep],
)

# The benchmark uses the same signals and measurements.
cvbs_support_dep = declare_dependency(
  link_with: static_library('akcvbssupport',
    'cvbs-channel.c',
    'cvbs-encoder.c',
    'cvbs-frames.c',
    'cvbs-image.c',
    'cvbs-scene.c',
    'cvbs-wave.c',
    dependencies: common_dep,
  ),
  dependencies: common_dep,
)
