common_sources += files(
  'error.c',
  'i2c-dev.c',
  'i2c.c',
  'kernel.c',
  'node.c',
  'portnode.c',
  'stream.c',
)
common_deps += [
  cc.find_library('i2c', has_headers: 'i2c/smbus.h'),
  dependency('threads'),
]

gpiod_dep = dependency('libgpiod', version: '>= 1.6', required: get_option('gpio'))
have_gpio = gpiod_dep.found()
if have_gpio
  common_sources += files(
    'gpio.c',
    gpiod_dep.version().version_compare('>= 2') ? 'gpiod-2.c' : 'gpiod-1.c',
  )
  common_deps += gpiod_dep
endif

have_spi = cc.has_header('linux/spi/spidev.h', required: get_option('spi'))
if have_spi
  common_sources += files('spidev.c')
endif

config.set('HAVE_GPIO', have_gpio)
config.set('HAVE_SPI', have_spi)
summary({'gpio': have_gpio, 'spi': have_spi}, section: 'Features', bool_yn: true)
