if get_option('rfdemod').allowed()
  common_sources += files(
    'am.c',
    'amchannel.c',
    'backlog.c',
    'baseband.c',
    'demodulator.c',
    'disc.c',
    'discriminator.c',
    'fft.c',
    'fftfilter.c',
    'fm.c',
    'formatsearch.c',
    'linesync.c',
    'periodogram.c',
    'readings.c',
    'recovery.c',
    'rfformat.c',
    'rfkernels.c',
    'rfreceiver.c',
    'spike.c',
    'survey.c',
  )
  simd_sources += files(
    'kernels/detectors.c',
    'kernels/fourier.c',
  )
endif
