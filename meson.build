project('akdec', 'c',
  version: '0.1.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')

gst_req = '>= 1.22'
glib_dep = dependency('glib-2.0', version: '>= 2.68')
gst_dep = dependency('gstreamer-1.0', version: gst_req)
gst_base_dep = dependency('gstreamer-base-1.0', version: gst_req)
gst_video_dep = dependency('gstreamer-video-1.0', version: gst_req)
orc_dep = dependency('orc-0.4', version: '>= 0.4.33')
m_dep = cc.find_library('m', required: false)

add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  cc.get_supported_arguments(
    '-Wformat=2',
    '-Wmissing-declarations',
    '-Wmissing-prototypes',
    '-Wold-style-definition',
    '-Wpointer-arith',
    '-Wshadow',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
    # GObject's virtual functions fix their own signatures.
    '-Wno-unused-parameter',
    # Tables leave their trailing members at zero.
    '-Wno-missing-field-initializers',
    '-fno-strict-aliasing',
    '-fvisibility=hidden',
  ),
  language: 'c',
)

if get_option('fuzzers')
  add_project_arguments('-fsanitize=fuzzer-no-link', language: 'c')
endif

root_inc = include_directories('.')
config = configuration_data()
config.set_quoted('PACKAGE', meson.project_name())
config.set_quoted('PACKAGE_ORIGIN', get_option('package-origin'))
config.set_quoted('VERSION', meson.project_version())

subdir('common')
subdir('gst')
subdir('tools')
if get_option('examples').allowed()
  subdir('examples')
endif
subdir('tests')
# The benchmarks share the tests' generators.
if gst_check_dep.found() and get_option('benchmarks').allowed()
  subdir('benchmarks')
endif

configure_file(output: 'config.h', configuration: config)
