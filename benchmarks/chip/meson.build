benchmark('chip',
  executable('benchmark-chip', 'main.c',
    dependencies: [chip_rig_dep, gst_check_dep, plugin_dep]),
  env: check_env,
  timeout: 900,
)
