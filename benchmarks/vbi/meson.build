if not is_variable('vbi_lines_dep')
  subdir_done()
endif

foreach name, source : { 'vbi': 'main.c', 'vbi-interval': 'interval.c' }
  benchmark(name,
    executable('benchmark-' + name, source, 'readers.c',
      dependencies: [vbi_lines_dep, gst_check_dep, gst_video_dep]),
    env: tool_env,
    depends: plugin,
    timeout: 900,
  )
endforeach
