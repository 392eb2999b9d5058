common_sources += files(
  'draw.c',
  'extractor.c',
  'fit.c',
  'meaning.c',
  'row.c',
  'search.c',
  'service.c',
  'slicer.c',
)
