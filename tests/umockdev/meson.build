umockdev_dep = dependency('umockdev-1.0', version: '>= 0.17', required: get_option('tests'))
if not umockdev_dep.found()
  subdir_done()
endif

mock_dep = declare_dependency(
  link_with: static_library('akmock',
    'mock/board.c', 'mock/gpio.c', 'mock/i2c.c', 'mock/spi.c',
    dependencies: [check_dep, umockdev_dep]),
  dependencies: [check_dep, umockdev_dep],
)

mock_env = environment(check_env)
mock_env.prepend('LD_PRELOAD', 'libumockdev-preload.so.0')
# ASan otherwise insists on being loaded first.
mock_env.append('ASAN_OPTIONS', 'verify_asan_link_order=0')

foreach name : ['bus', 'switch']
  test('umockdev-' + name,
    executable('umockdev-' + name, name + '.c', dependencies: mock_dep),
    suite: 'umockdev',
    env: mock_env,
    timeout: 900,
  )
endforeach
