# Plain C on GLib and ORC. GStreamer is left off the include path, so nothing
# here can come to depend on it.
common_sources = []
common_headers = []
common_deps = [glib_dep, orc_dep, m_dep]
orcc = [find_program('orcc'), '--include', 'glib.h', '--lazy-init']

subdir('bt656')
subdir('bus')
subdir('chip')
subdir('cvbs')
subdir('decoder')
subdir('sim')
subdir('vbi')

common_lib = static_library('akcommon', common_sources, common_headers,
  include_directories: root_inc,
  dependencies: common_deps,
  pic: true,
)
common_dep = declare_dependency(
  sources: common_headers,
  link_with: common_lib,
  include_directories: root_inc,
  dependencies: common_deps,
)
