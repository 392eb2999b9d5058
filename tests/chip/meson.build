recipe_pages += ['chips']

suites += [
  ['bus', 'port', files('bus-port.c'), []],
  ['bus', 'switch', files('bus-switch.c'), []],
]

# The benchmark uses these too.
chip_rig_dep = declare_dependency(
  link_with: static_library('akchiprig', 'card.c', 'liveboard.c', 'rig.c',
    dependencies: check_dep),
  dependencies: dependency('gstreamer-controller-1.0', version: gst_req),
)

foreach name : ['board', 'changes', 'control', 'devices', 'errors', 'faults',
    'picture', 'recording', 'timeline', 'uri', 'words']
  suites += [['chip', name, files(name + '.c'), chip_rig_dep]]
endforeach

zvbi_dep = dependency('zvbi-0.2', required: get_option('tests'))
if zvbi_dep.found()
  suites += [['chip', 'data', files('data.c'), [chip_rig_dep, zvbi_dep]]]
endif

if run_python_tests and is_variable('report_tool')
  test('chip-report', python,
    args: [files('report.py'), report_tool, files('../../docs/hardware.md')],
    suite: ['tool', 'chip'],
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endif

umockdev_dep = dependency('umockdev-1.0', version: '>= 0.17', required: get_option('tests'))
if not umockdev_dep.found()
  subdir_done()
endif

mock_dep = declare_dependency(
  link_with: static_library('akmock',
    'umockdev-datasheet.c', 'umockdev-rig.c',
    'mock-board.c', 'mock-gpio.c', 'mock-i2c.c', 'mock-spi.c',
    dependencies: [check_dep, umockdev_dep]),
  dependencies: [check_dep, umockdev_dep],
)

mock_env = environment(check_env)
mock_env.prepend('LD_PRELOAD', 'libumockdev-preload.so.0')
# ASan otherwise insists on being loaded first.
mock_env.append('ASAN_OPTIONS', 'verify_asan_link_order=0')

control_env = mock_env
control_env.set('RIG_ELEMENT', 'akdeccontrol')

foreach name : ['bus', 'fields', 'frames', 'settings', 'status', 'switch', 'wiring']
  program = executable('umockdev-' + name, 'umockdev-' + name + '.c',
    dependencies: mock_dep)
  test('umockdev-' + name, program, suite: 'umockdev', env: mock_env, timeout: 900)
  if name in ['settings', 'status', 'wiring']
    test('umockdev-' + name + '-akdeccontrol', program,
      suite: 'umockdev', env: control_env, timeout: 900)
  endif
endforeach

test('umockdev-ports',
  executable('umockdev-ports', 'umockdev-ports.c', 'mock-port.c',
    dependencies: mock_dep,
    link_args: '-Wl,--wrap=open64,--wrap=read,--wrap=poll,--wrap=close'),
  suite: 'umockdev', env: mock_env, timeout: 900)

test('umockdev-stress',
  executable('umockdev-stress', 'umockdev-stress.c', dependencies: [mock_dep, stress_dep]),
  suite: ['umockdev', 'stress'], env: mock_env, timeout: 900)
