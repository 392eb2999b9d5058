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
subdir('system')
subdir('support')

# Each folder adds [area, name, sources, further dependencies] for its suites.
suites = []
# Those in Python run the plugin as its users do: [area, name, script].
python_suites = []
# And the pages of the manual whose commands are to be run.
recipe_pages = []

subdir('elements')
subdir('bt656')
subdir('chip')
subdir('cvbs')
subdir('fuzz')
subdir('rf')
subdir('tbc')
subdir('vbi')

# These measure many pictures, which takes minutes under a sanitizer.
long_suites = ['cvbs-accuracy', 'cvbs-controls', 'cvbs-faults', 'cvbs-inputs', 'cvbs-norms',
  'cvbs-separation', 'cvbs-sources']

foreach suite : suites
  name = suite[0] + '-' + suite[1]
  test(name, executable(name, suite[2], dependencies: [check_dep, suite[3]]),
    suite: ['check', suite[0]] + (name in long_suites ? ['long'] : []),
    env: check_env,
    timeout: 900,
  )
endforeach

foreach suite : run_python_tests ? python_suites : []
  test(suite[0] + '-' + suite[1], python,
    args: suite[2],
    suite: ['tool', suite[0]],
    env: tool_env + {
      'PYTHONPATH': meson.current_source_dir() / 'support',
      'PYTHONDONTWRITEBYTECODE': '1',
    },
    depends: plugin,
    timeout: 900,
  )
endforeach

foreach page : run_python_tests ? recipe_pages : []
  test('recipes-' + page, python,
    args: files('elements/recipes.py', '../docs' / page + '.md'),
    suite: ['tool', 'recipes'],
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endforeach
