if get_option('rfdemod').allowed()
  config.set('HAVE_RFDEMOD', 1)
  plugin_sources += files(
    'gstrfdemod.c',
    'gstrfproperties.c',
    'gstrfstatus.c',
  )
endif
