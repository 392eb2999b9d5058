cvbs_samples = files('samples.orc')
common_headers += custom_target(input: cvbs_samples, output: 'samples-orc.h',
  command: [orcc, '--header', '-o', '@OUTPUT@', '@INPUT@'])
common_sources += custom_target(input: cvbs_samples, output: 'samples-orc.c',
  command: [orcc, '--implementation', '-o', '@OUTPUT@', '@INPUT@'])

common_sources += files(
  'agc.c',
  'block.c',
  'burst.c',
  'clamp.c',
  'color.c',
  'cycles.c',
  'decoder.c',
  'field.c',
  'flywheel.c',
  'front.c',
  'identify.c',
  'input.c',
  'macrovision.c',
  'misread.c',
  'probe.c',
  'receiver.c',
  'resample.c',
  'samples.c',
  'sync.c',
)
simd_sources += files('kernels.c')
