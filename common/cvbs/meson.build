cvbs_samples = files('samples.orc')
common_headers += custom_target(input: cvbs_samples, output: 'samples-orc.h',
  command: [orcc, '--header', '-o', '@OUTPUT@', '@INPUT@'])
common_sources += custom_target(input: cvbs_samples, output: 'samples-orc.c',
  command: [orcc, '--implementation', '-o', '@OUTPUT@', '@INPUT@'])

common_sources += files(
  'agc.c',
  'back.c',
  'block.c',
  'burst.c',
  'chroma.c',
  'clamp.c',
  'color.c',
  'cycles.c',
  'decoder.c',
  'field.c',
  'filter.c',
  'flywheel.c',
  'front.c',
  'identify.c',
  'input.c',
  'kernels.c',
  'luma.c',
  'macrovision.c',
  'misread.c',
  'output.c',
  'plane.c',
  'probe.c',
  'resample.c',
  'secam.c',
  'separate.c',
  'sync.c',
)

# [lanes, name, compiler options]; kernels.c chooses among them at run time.
cvbs_vectors = [[1, 'plain C', []]]
if host_machine.cpu_family() == 'x86_64'
  cvbs_vectors += [
    [4, 'SSE2', []],
    [8, 'AVX2', ['-mavx2', '-mfma']],
    [16, 'AVX-512', ['-mavx512bw', '-mfma']],
  ]
elif host_machine.cpu_family() == 'aarch64'
  cvbs_vectors += [[4, 'NEON', []]]
endif
foreach vectors : cvbs_vectors
  common_deps += declare_dependency(
    link_with: static_library('akkernels@0@'.format(vectors[0]),
      'kernels/carrier.c',
      'kernels/codes.c',
      'kernels/comb.c',
      'kernels/filters.c',
      'kernels/table.c',
      c_args: [
        '-DAK_LANES=@0@'.format(vectors[0]),
        '-DAK_KERNELS_NAME="@0@"'.format(vectors[1]),
        '-ffp-contract=fast',
        vectors[2],
        # They have no branches for a fuzzer to explore.
        get_option('fuzzers') ? ['-fno-sanitize=fuzzer-no-link'] : [],
      ],
      include_directories: root_inc,
      dependencies: glib_dep,
      pic: true,
    ),
  )
endforeach
