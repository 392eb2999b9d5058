if tbc_dep.found()
  config.set('HAVE_TBCDEC', 1)
  plugin_deps += tbc_dep
  plugin_sources += files(
    'gsttbcdec.c',
    'gsttbctypefind.c',
  )
endif
