if text_dep.found()
  config.set('HAVE_VBIDEC', 1)
  plugin_deps += text_dep
  plugin_sources += files(
    'gstvbidec.c',
    'gstvbideccontainer.c',
    'gstvbidecframe.c',
    'gstvbidecprogram.c',
    'gstvbidecproperties.c',
  )
endif
