common_sources += files(
  'draw.c',
  'extractor.c',
  'fit.c',
  'locate.c',
  'meaning.c',
  'row.c',
  'service.c',
  'slicer.c',
)
