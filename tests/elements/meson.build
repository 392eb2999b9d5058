stress_dep = declare_dependency(
  link_with: static_library('akstress', 'meddler.c', 'recordings.c', 'stage.c',
    dependencies: check_dep),
  dependencies: check_dep,
)
stress_program = executable('stress-elements', 'stress.c', dependencies: stress_dep)

foreach element : ['akdeccontrol', 'akdecsrc', 'bt656enc', 'bt656parse', 'cvbsdec', 'vbiextract']
  test('stress-' + element, stress_program,
    suite: ['check', 'stress'],
    # meson would have malloc() fill every frame store, on each of the starts.
    env: check_env + { 'STRESS_ELEMENT': element, 'MALLOC_PERTURB_': '0' },
    timeout: 900,
  )
endforeach

if run_python_tests and get_option('examples').allowed()
  foreach language, command : { 'c': [monitor_example], 'python': [python.full_path(), monitor_script] }
    test('example-' + language, python,
      args: [files('examples.py'), command],
      suite: ['tool', 'examples'],
      env: tool_env,
      depends: plugin,
      timeout: 300,
    )
  endforeach
endif
