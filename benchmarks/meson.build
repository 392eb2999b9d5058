benchmark_env = tool_env + {
  'PYTHONPATH': meson.current_source_dir() + ':' + meson.project_source_root() / 'tests/support',
  'PYTHONDONTWRITEBYTECODE': '1',
}

subdir('bt656')
subdir('chip')
subdir('cvbs')
subdir('rf')
subdir('vbi')
