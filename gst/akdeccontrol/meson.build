plugin_sources += files(
  'gstakcamera.c',
  'gstakcameracaps.c',
  'gstakdeccontrol.c',
  'gstakv4l2src.c',
  'gstakwordtagger.c',
)

if get_option('v4l2').allowed()
  config.set('HAVE_V4L2', 1)
  plugin_sources += files('gstakdeviceprovider.c')
endif
