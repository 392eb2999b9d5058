gst_check_dep = dependency('gstreamer-check-1.0', version: gst_req,
  required: get_option('tests'))
if not gst_check_dep.found()
  subdir_done()
endif

# For suites, which have the plugin linked in.
check_env = {
  'CK_DEFAULT_TIMEOUT': '300',
  'GST_PLUGIN_PATH_1_0': '',
  'GST_REGISTRY': meson.current_build_dir() / 'check.registry',
}
# For programs that load the plugin as a user's would.
tool_env = {
  'GST_PLUGIN_PATH_1_0': plugin_dir,
  'GST_REGISTRY': meson.current_build_dir() / 'tool.registry',
}

# Debian's own Python, which has the bindings, goes before any other on the path.
python = find_program('/usr/bin/python3', 'python3', required: get_option('tests'))
run_python_tests = python.found() and not meson.is_cross_build()

# Adds to the environments above.
subdir('sanitize')

subdir('check')
subdir('cvbs')
subdir('examples')
subdir('fuzz')
subdir('recipes')
subdir('umockdev')
subdir('vbi')
