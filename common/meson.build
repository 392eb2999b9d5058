# Plain C on GLib and ORC. GStreamer is left off the include path, so nothing
# here can come to depend on it.
common_sources = []
common_headers = []
# Kernels, which are compiled once for each vector width.
simd_sources = []
common_deps = [glib_dep, orc_dep, m_dep]
orcc = [find_program('orcc'), '--include', 'glib.h', '--lazy-init']

subdir('bt656')
subdir('bus')
subdir('camera')
subdir('chip')
subdir('cvbs')
subdir('decoder')
subdir('dropout')
subdir('line')
subdir('log')
subdir('raster')
subdir('rf')
subdir('sim')
subdir('simd')
subdir('tbc')
subdir('text')
subdir('vbi')
subdir('yc')

# [lanes, name, compiler options]; simd/simd.c chooses among them at run time.
simd_widths = [[1, 'plain C', []]]
if host_machine.cpu_family() == 'x86_64'
  simd_widths += [
    [4, 'SSE2', []],
    [8, 'AVX2', ['-mavx2', '-mfma']],
    [16, 'AVX-512', ['-mavx512bw', '-mfma']],
  ]
elif host_machine.cpu_family() == 'aarch64'
  simd_widths += [[4, 'NEON', []]]
endif
foreach vectors : simd_widths
  common_deps += declare_dependency(
    link_with: static_library('akkernels@0@'.format(vectors[0]),
      simd_sources,
      c_args: [
        '-DAK_LANES=@0@'.format(vectors[0]),
        '-DAK_KERNELS_NAME="@0@"'.format(vectors[1]),
        '-ffp-contract=fast',
        vectors[2],
        # They have no branches for a fuzzer to explore.
        get_option('fuzzers') ? ['-fno-sanitize=fuzzer-no-link'] : [],
      ],
      include_directories: root_inc,
      dependencies: glib_dep,
      pic: true,
    ),
  )
endforeach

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
