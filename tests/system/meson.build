# What the tests need in a build with -Db_sanitize.
sanitizers = get_option('b_sanitize').split(',')
sanitize_dep = declare_dependency()

if cc.has_header('sanitizer/tsan_interface.h')
  # Compiled in every build, for the warnings and the linter.
  glib_sync_lib = static_library('akglibsync', 'glib-sync.c', dependencies: glib_dep)
endif

if sanitizers != ['none']
  # GLib's own allocator would hide leaks, and reuse memory behind TSan's back.
  check_env += {
    'G_SLICE': 'always-malloc',
    'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
    'LSAN_OPTIONS': 'print_suppressions=0:suppressions="@0@"'.format(
      meson.current_source_dir() / 'leak.supp'),
  }
  tool_env += { 'UBSAN_OPTIONS': check_env['UBSAN_OPTIONS'] }
endif

if 'thread' in sanitizers
  sanitize_dep = declare_dependency(link_whole: glib_sync_lib)
  check_env += {
    'TSAN_OPTIONS': 'halt_on_error=1:atexit_sleep_ms=0:suppressions="@0@"'.format(
      meson.current_source_dir() / 'thread.supp'),
    # Each frame allocated costs several times its size in fresh shadow pages.
    'STRESS_PERCENT': '5',
  }
elif 'address' in sanitizers
  check_env += { 'STRESS_PERCENT': '15' }
endif

if 'address' in sanitizers and cc.get_id() == 'gcc'
  # Other people's programs load the plugin, and their leaks are not ours.
  tool_env += {
    'LD_PRELOAD': run_command(cc.cmd_array(), '-print-file-name=libasan.so',
      check: true).stdout().strip(),
    'ASAN_OPTIONS': 'detect_leaks=0',
  }
endif
