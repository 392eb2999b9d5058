common_sources += files(
  'channel.c',
  'draw.c',
  'equalizer.c',
  'extractor.c',
  'fields.c',
  'fit.c',
  'interval.c',
  'locate.c',
  'meaning.c',
  'row.c',
  'service.c',
  'slicer.c',
  'source.c',
  'teletext.c',
  'timecode.c',
)
simd_sources += files('viterbi.c')
