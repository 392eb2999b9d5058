stress_dep = declare_dependency(
  link_with: static_library('akplayback',
    'accessor.c',
    'numbered.c',
    'observer.c',
    'playback.c',
    'recordings.c',
    dependencies: check_dep,
  ),
  dependencies: check_dep,
)

decoders = ['bt656parse', 'cvbsdec']
foreach element : ['rfdemod', 'tbcdec']
  if config.has('HAVE_' + element.to_upper())
    decoders += element
  endif
endforeach

conformance_program = executable('conformance', 'conformance.c', dependencies: stress_dep)
foreach element : decoders + ['cvbsdec separation=3d']
  test('conformance-' + element.replace(' separation=', '-'), conformance_program,
    suite: ['check', 'conformance'],
    env: check_env + { 'CONFORMANCE_ELEMENT': element, 'MALLOC_PERTURB_': '0' },
    timeout: 900,
  )
endforeach

stress_program = executable('stress-elements', 'stress.c', dependencies: stress_dep)
foreach element : decoders + ['akdeccontrol', 'akdecsrc', 'bt656enc', 'vbiextract']
  test('stress-' + element, stress_program,
    suite: ['check', 'stress'],
    # meson would have malloc() fill every frame store, on each of the starts.
    env: check_env + { 'STRESS_ELEMENT': element, 'MALLOC_PERTURB_': '0' },
    timeout: 900,
  )
endforeach

python_suites += [['elements', 'typefind', files('typefind.py')]]
if config.has('HAVE_RFDEMOD') and config.has('HAVE_TBCDEC') and config.has('HAVE_VBIDEC')
  python_suites += [['elements', 'demo', files('demo.py')]]
endif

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
