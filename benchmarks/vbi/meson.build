if is_variable('vbi_lines_dep')
  benchmark('vbi',
    executable('benchmark-vbi', 'main.c', 'readers.c',
      dependencies: [vbi_lines_dep, gst_check_dep, gst_video_dep]),
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endif
