plugin_sources = files('plugin.c')
plugin_deps = [common_dep, gst_dep, gst_base_dep, gst_video_dep]

subdir('akdeccontrol')
subdir('akdecsrc')
subdir('bt656parse')
subdir('chip')
subdir('cvbsdec')
subdir('rfdemod')
subdir('shared')
subdir('tbcdec')
subdir('vbidec')
subdir('vbiextract')

# The test suites link this archive, to reach the metas that the plugin hides.
plugin_lib = static_library('gstakdec-objects', plugin_sources,
  dependencies: plugin_deps,
  pic: true,
)
plugin_dep = declare_dependency(link_with: plugin_lib, dependencies: plugin_deps)

plugin = shared_module('gstakdec',
  link_whole: plugin_lib,
  dependencies: plugin_deps,
  install: true,
  install_dir: get_option('libdir') / 'gstreamer-1.0',
)
plugin_dir = meson.current_build_dir()
