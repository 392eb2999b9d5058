check_dep = declare_dependency(
  link_with: static_library('akcheck', 'support/check.c',
    dependencies: [plugin_dep, gst_check_dep]),
  dependencies: [plugin_dep, gst_check_dep, sanitize_dep],
)

# Each folder adds [area, name, sources, further dependencies] for its suites.
suites = []

subdir('bt656')
subdir('bus')
subdir('chip')
subdir('cvbs')
subdir('stress')
subdir('vbi')

foreach suite : suites
  name = suite[0] + '-' + suite[1]
  test(name, executable(name, suite[2], dependencies: [check_dep, suite[3]]),
    suite: ['check', suite[0]],
    env: check_env,
    timeout: 900,
  )
endforeach
