/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The description of a decoder chip, as a table of register fields.
 *
 * Each field has a role that says what it does. The driver and the simulator
 * speak only of roles, so they know nothing of a chip but its table. Get a
 * table with ak_chip_get(), and hold register values in an AkRegisters. */

#pragma once

#include "common/decoder/norm.h"
#include "common/vbi/words.h"

#define AK_N_REGISTERS 0x40
#define AK_CHIP_FIRST_ADDRESS 0x44

#define AK_CHIP_ERROR (ak_chip_error_quark ())

typedef enum
{
  AK_CHIP_ERROR_SETTINGS, /* the chip lacks or forbids what was asked for */
  AK_CHIP_ERROR_IDENTITY,
  AK_CHIP_ERROR_READBACK,
  AK_CHIP_ERROR_LOST,
  AK_CHIP_ERROR_NO_LOCK,
} AkChipError;

GQuark ak_chip_error_quark (void);

/* What a field does. Its values mean the same on every chip that has it. */
typedef enum
{
  AK_ROLE_NONE,

  AK_ROLE_INPUT, /* see AkChipInput */
  AK_ROLE_SOURCE, /* the number of pins, less one */
  AK_ROLE_SUBCARRIER,
  AK_ROLE_COLOR_SYSTEM, /* AkColorSystem */
  AK_ROLE_625_LINES,
  AK_ROLE_PROGRESSIVE,
  AK_ROLE_SETUP,
  AK_ROLE_NO_AUTO_SETUP,
  AK_ROLE_MONOCHROME,
  AK_ROLE_DETECT,
  AK_ROLE_NOT_PAL_M,
  AK_ROLE_NOT_PAL_NC,
  AK_ROLE_NOT_SECAM,
  AK_ROLE_NOT_NTSC_443,
  AK_ROLE_NOT_PAL_60,
  AK_ROLE_NOT_525_LINES,
  AK_ROLE_NOT_625_LINES,

  AK_ROLE_AGC, /* 0 is off; more than one bit gives a time constant */
  AK_ROLE_ACC,
  AK_ROLE_GAIN,
  AK_ROLE_NO_COLOR_KILLER,
  AK_ROLE_KILL_UNLOCKED_COLOR, /* not only colour whose burst is weak */
  AK_ROLE_STRIPE_CANCEL,
  AK_ROLE_SEPARATION, /* AkSeparation */
  AK_ROLE_COMB, /* 2-D separation, not 1-D, where there is no adaptive one */
  AK_ROLE_PHASE_CORRECTION, /* AkPhaseCorrection */
  AK_ROLE_LUMA_FILTER, /* none, narrow, medium, wide */
  AK_ROLE_CHROMA_FILTER, /* odd is narrow, except on a component input */
  AK_ROLE_LUMA_ADVANCE, /* in samples */
  AK_ROLE_SHARPNESS,
  AK_ROLE_CORING,
  AK_ROLE_CONTRAST,
  AK_ROLE_CONTRAST_FROM_BLACK,
  AK_ROLE_BRIGHTNESS,
  AK_ROLE_SATURATION,
  AK_ROLE_V_SATURATION, /* of a component input */
  AK_ROLE_HUE,
  AK_ROLE_SEPIA,
  AK_ROLE_NO_SIGNAL_PICTURE, /* AkNoSignal */

  AK_ROLE_VBI_LENGTH,
  AK_ROLE_VBI_OUTPUT, /* AkVbiOutput */
  AK_ROLE_SLICE_AT_50_IRE,
  AK_ROLE_SLICE_HIGH,
  AK_ROLE_SLICE_LOW,
  AK_ROLE_V_BITS, /* AkVBits */
  AK_ROLE_LIMIT_TO_601,
  AK_ROLE_16_BITS,
  AK_ROLE_RGB,
  AK_ROLE_NO_CODES,
  AK_ROLE_INTERFACE, /* AkInterface */
  AK_ROLE_SIZE,
  AK_ROLE_RATE, /* the frame rate is halved this many times */
  AK_ROLE_CLOCK, /* 0 is automatic; then line, frame and fixed */
  AK_ROLE_SLIP, /* 0 drops or repeats lines, not samples */
  AK_ROLE_DATA_LOW,
  AK_ROLE_DATA_FLOATING,
  AK_ROLE_SYNC_LOW,

  AK_ROLE_ID,
  AK_ROLE_IS_WITHOUT_SIGNAL,
  AK_ROLE_IS_UNLOCKED,
  AK_ROLE_IS_NOT_INTERLACED,
  AK_ROLE_IS_COLOR_KILLED,
  AK_ROLE_IS_CLOCK, /* AkClockMode */
  AK_ROLE_IS_LUMA_OVERFLOW,
  AK_ROLE_IS_CHROMA_OVERFLOW,
  AK_ROLE_IS_PEAK_AGC,
  AK_ROLE_IS_MACROVISION_AGC,
  AK_ROLE_IS_STRIPED,
  AK_ROLE_IS_STRIPE_TYPE_3,
  AK_ROLE_IS_SUBCARRIER,
  AK_ROLE_IS_COLOR_SYSTEM,
  AK_ROLE_IS_625_LINES,
  AK_ROLE_IS_MONOCHROME,
  AK_ROLE_IS_UNKNOWN_NORM,
  AK_ROLE_IS_DETECTED,

  /* Each of these is followed by one more for every further AkVbiService. */
  AK_ROLE_REQUEST,
  AK_ROLE_ARRIVED = AK_ROLE_REQUEST + AK_VBI_N_SERVICES,
  AK_ROLE_WORD_LOW = AK_ROLE_ARRIVED + AK_VBI_N_SERVICES,
  AK_ROLE_WORD_HIGH = AK_ROLE_WORD_LOW + AK_VBI_N_SERVICES,
} AkRole;

typedef enum
{
  AK_VBI_OUTPUT_BLACK,
  AK_VBI_OUTPUT_LUMA,
  AK_VBI_OUTPUT_SLICED,
} AkVbiOutput;

typedef enum
{
  AK_INTERFACE_CODES = 1 << 0,
  AK_INTERFACE_FIELDS = 1 << 1, /* not the progressive camera interface */
} AkInterface;

typedef enum
{
  AK_ACCESS_SETTING,
  AK_ACCESS_GAIN, /* a setting that reads as the AGC's value while that is on */
  AK_ACCESS_STATUS,
  AK_ACCESS_REQUEST, /* 1 starts something, and 0 may withdraw it */
  AK_ACCESS_STROBE, /* 1 starts something, and 0 does nothing; not readable */
} AkAccess;

/* Bits that no field covers are reserved, and are 0. */
typedef struct
{
  const gchar *name; /* NULL for another view of bits that have a name */
  guint8 reg, high_bit, low_bit;
  AkAccess access;
  AkRole role;
  gint reset;
  gint min; /* below 0 for two's complement */
  gint max; /* 0 for all that fits */
  const gchar *alias; /* where the datasheets spell it in two ways */
} AkField;

/* A way to connect a source: one pin for composite, two for S-Video, three for
 * component. Each pin's place in its range is added to @code at @shift. */
typedef struct
{
  guint8 code;
  struct
  {
    guint8 first, last, shift;
  } pins[3];
} AkChipInput;

/* A forbidden combination: both fields within their ranges. */
typedef struct
{
  struct
  {
    AkRole role;
    gint min, max;
  } when[2];
} AkRule;

/* A place in the frame, in half lines: the end of a line, or its middle. */
#define AK_END_OF_LINE(line) (2 * (line) + 2)
#define AK_MIDDLE_OF_LINE(line) (2 * (line) + 1)

/* Where each field's vertical blanking ends while AK_ROLE_VBI_LENGTH is 0. */
typedef guint16 AkVbiEnds[AK_N_SCANS][2];

/* In microseconds. */
typedef struct
{
  gboolean has_reset_pin;
  gulong reset_before_power_down;
  gulong power_down;
  gulong wake; /* from power-up until the reset ends, or else until I2C */
} AkPowerTimes;

typedef struct
{
  const gchar *name;
  guint n_addresses;
  const AkField *fields;
  gsize n_fields;
  const AkChipInput *inputs;
  gsize n_inputs;
  guint8 input_off; /* the code that powers the analog part down, or 0 */
  const AkRule *rules;
  gsize n_rules;
  guint8 component_u, component_v; /* the codes for a saturation of 1 */
  const AkVbiEnds *vbi_ends; /* NULL if all but the picture comes out black */
  gboolean early_picture; /* 525i is decoded from line 22, not from line 23 */
  gdouble (*gain) (guint code); /* in dB */
  AkPowerTimes power;
} AkChip;

typedef enum
{
  AK_CHIP_AUTO,
  AK_CHIP_AK8851,
  AK_CHIP_AK8856,
  AK_CHIP_AK8858,
  AK_CHIP_AK8859,
  AK_N_CHIPS
} AkChipId;

/* NULL for AK_CHIP_AUTO. */
const AkChip *ak_chip_get (AkChipId id);

/* Both return NULL when there is none. Names match in either case. */
const AkField *ak_chip_field (const AkChip *chip, AkRole role);
const AkField *ak_chip_field_named (const AkChip *chip, const gchar *name);

/* Whether @role's field can be @value. A field that is missing is always 0. */
gboolean ak_chip_allows (const AkChip *chip, AkRole role, gint value);

/* The unscaled raster that @chip sends for @scan. */
const AkRaster *ak_chip_raster (
    const AkChip *chip, AkScan scan, AkVBits v_bits);

/* The bits of @reg that belong to fields with @access. */
guint8 ak_chip_bits (const AkChip *chip, guint reg, AkAccess access);

guint8 ak_field_mask (const AkField *field);
gint ak_field_max (const AkField *field);

static inline guint
ak_field_width (const AkField *field)
{
  return field->high_bit - field->low_bit + 1;
}
