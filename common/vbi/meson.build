common_sources += files(
  'draw.c',
  'extractor.c',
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
