if get_option('rfdemod').allowed()
  common_sources += files(
    'am.c',
    'carrier.c',
    'channel.c',
    'demodulator.c',
    'disc.c',
    'discriminator.c',
    'fft.c',
    'filter.c',
    'fm.c',
    'kernels.c',
    'lines.c',
    'output.c',
    'receiver.c',
    'samples.c',
    'search.c',
    'spectrum.c',
    'spike.c',
    'window.c',
  )
  simd_sources += files(
    'kernels/detectors.c',
    'kernels/fourier.c',
  )
endif
