decoder_balance = files('balance.orc')
common_headers += custom_target(input: decoder_balance, output: 'balance-orc.h',
  command: [orcc, '--header', '-o', '@OUTPUT@', '@INPUT@'])
common_sources += custom_target(input: decoder_balance, output: 'balance-orc.c',
  command: [orcc, '--implementation', '-o', '@OUTPUT@', '@INPUT@'])

common_sources += files(
  'norm.c',
  'picture.c',
)
