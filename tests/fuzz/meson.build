# For each NAME.c: the longest input worth trying, and how many inputs make the
# short run, which should take about 20 seconds.
fuzz_targets = {
  'bt656': { 'max_len': 256, 'runs': 300 },
  'cvbs': { 'max_len': 96, 'runs': 300 },
  'vbi': { 'max_len': 1024, 'runs': 6000 },
}
if text_dep.found()
  fuzz_targets += { 'text': { 'max_len': 512, 'runs': 4000, 'deps': text_dep } }
endif
if tbc_dep.found()
  fuzz_targets += { 'tbc': { 'max_len': 256, 'runs': 400, 'deps': tbc_dep } }
endif
if config.has('HAVE_RFDEMOD')
  fuzz_targets += { 'rf': { 'max_len': 32, 'runs': 25 } }
endif

foreach name, limits : fuzz_targets
  fuzz_deps = [limits.get('deps', []), common_dep]
  if not get_option('fuzzers')
    # Compiled all the same, for the warnings and the linter.
    static_library('fuzz-' + name, name + '.c', dependencies: fuzz_deps)
    continue
  endif
  test('fuzz-' + name,
    executable('fuzz-' + name, name + '.c',
      dependencies: fuzz_deps,
      link_args: '-fsanitize=fuzzer',
    ),
    args: [
      '-seed=1',
      '-runs=@0@'.format(limits['runs']),
      '-max_len=@0@'.format(limits['max_len']),
      '-timeout=60',
      '-len_control=0',
      '-artifact_prefix=' + meson.current_build_dir() / name + '-',
    ],
    suite: 'fuzz',
    timeout: 0,
  )
endforeach
