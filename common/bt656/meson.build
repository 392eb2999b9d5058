bt656_kernels = files('kernels.orc')

common_headers += custom_target(input: bt656_kernels, output: 'kernels.h',
  command: [orcc, '--header', '-o', '@OUTPUT@', '@INPUT@'])
common_sources += custom_target(input: bt656_kernels, output: 'kernels.c',
  command: [orcc, '--implementation', '-o', '@OUTPUT@', '@INPUT@'])

common_sources += files(
  'acquire.c',
  'conceal.c',
  'diagnosis.c',
  'encoder.c',
  'fields.c',
  'form.c',
  'framer.c',
  'gap.c',
  'geometry.c',
  'lanes.c',
  'parser.c',
  'placement.c',
  'rate.c',
  'render.c',
  'rgb.c',
  'sync.c',
  'uncoded.c',
  'window.c',
  'writer.c',
)
