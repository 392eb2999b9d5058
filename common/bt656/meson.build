bt656_kernels = files('kernels.orc')

common_headers += custom_target(input: bt656_kernels, output: 'kernels.h',
  command: [orcc, '--header', '-o', '@OUTPUT@', '@INPUT@'])
common_sources += custom_target(input: bt656_kernels, output: 'kernels.c',
  command: [orcc, '--implementation', '-o', '@OUTPUT@', '@INPUT@'])

simd_sources += files('rows-avx2.c')

common_sources += files(
  'acquire.c',
  'blanking.c',
  'conceal.c',
  'detect.c',
  'diagnosis.c',
  'early.c',
  'encoder.c',
  'fields.c',
  'form.c',
  'framer.c',
  'gap.c',
  'geometry.c',
  'lanes.c',
  'measure.c',
  'parser.c',
  'placement.c',
  'rate.c',
  'render.c',
  'rgb.c',
  'rows.c',
  'sync.c',
  'uncoded.c',
  'unpack.c',
  'weave.c',
  'window.c',
  'writer.c',
)
