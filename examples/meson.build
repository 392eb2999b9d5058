# An application needs only GStreamer itself: the plugin has no headers.
monitor_example = executable('monitor', 'monitor.c', dependencies: gst_dep)
monitor_script = files('monitor.py')
