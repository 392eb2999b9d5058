/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Picture controls, blanking, scaling and timing, as the registers have them.
 */

#include "common/sim/output.h"

#include "common/chip/format.h"

#include <math.h>
#include <string.h>

#define LINE_SIZE (2 * AK_WIDTH)
#define SLIPPING_LINE 100
/* Blanking grows or shrinks at this byte, which is clear of EAV and SAV. */
#define STRETCH_OFFSET 36
/* The sample at which a half line ends. It is past the end of WSS. */
#define MIDDLE_OF_LINE 442

typedef struct
{
  const AkChip *chip;
  const AkSimFrame *frame;
  const AkRaster *input;
  AkWriter writer;
  AkPicture levels, picture;
  AkSlicer slicer;
  AkVbiOutput vbi_output;
  gint vbi_length;
  gdouble v_gain; /* relative to U's */
  AkNoSignal no_signal;
  gboolean limit;
  guint32 seed;
} Stage;

static AkPicture
read_picture (const AkRegisters *registers)
{
  AkPicture picture = {
    { ak_registers_get_level (registers, AK_ROLE_BRIGHTNESS),
        ak_registers_get_level (registers, AK_ROLE_CONTRAST),
        ak_registers_get_level (registers, AK_ROLE_SATURATION),
        ak_registers_get_level (registers, AK_ROLE_HUE) },
    ak_registers_get (registers, AK_ROLE_CONTRAST_FROM_BLACK),
    ak_registers_get (registers, AK_ROLE_MONOCHROME),
    ak_registers_get (registers, AK_ROLE_SEPIA),
  };

  if (ak_registers_is_component (registers)) {
    picture.balance.hue = 0;
    picture.balance.saturation =
        (gdouble) ak_registers_get (registers, AK_ROLE_SATURATION) /
        registers->chip->component_u;
  }
  return picture;
}

/* On a component input, U and V each have their own saturation register. */
static gdouble
read_v_gain (const AkRegisters *registers)
{
  const AkChip *chip = registers->chip;
  gint u = ak_registers_get (registers, AK_ROLE_SATURATION);
  gint v = ak_registers_get (registers, AK_ROLE_V_SATURATION);

  if (!ak_registers_is_component (registers) || !u)
    return 1;
  return (gdouble) (v * chip->component_u) / (u * chip->component_v);
}

static Stage
read_stage (const AkSimModel *model, const AkSimFrame *frame, guint number)
{
  const AkRegisters *registers = &model->registers;

  return (Stage){
    registers->chip,
    frame,
    ak_chip_raster (registers->chip, frame->scan, AK_V_BITS_LONG),
    ak_registers_get_format (registers, frame->scan).writer,
    ak_sim_model_get_levels (model, frame->has_setup),
    read_picture (registers),
    { ak_registers_get (registers, AK_ROLE_SLICE_AT_50_IRE) ? AK_SLICE_50_IRE
                                                            : AK_SLICE_25_IRE,
        ak_registers_get (registers, AK_ROLE_SLICE_LOW),
        ak_registers_get (registers, AK_ROLE_SLICE_HIGH) },
    ak_registers_get (registers, AK_ROLE_VBI_OUTPUT),
    ak_registers_get (registers, AK_ROLE_VBI_LENGTH),
    read_v_gain (registers),
    ak_registers_get (registers, AK_ROLE_NO_SIGNAL_PICTURE),
    ak_registers_get (registers, AK_ROLE_LIMIT_TO_601),
    number * 2654435761u,
  };
}

/* How many of a line's samples lie in the vertical blanking interval. */
static gsize
blanked_samples (const Stage *stage, guint line)
{
  const AkRaster *input = stage->input;
  guint field = input->n_fields == 2 && line > input->video[0].last;
  gint end;

  if (!stage->chip->vbi_ends)
    return ak_raster_row_of_line (input, line) < 0 ? AK_WIDTH : 0;
  end = (*stage->chip->vbi_ends)[input->scan][field] + 2 * stage->vbi_length;
  if (end >= (gint) AK_END_OF_LINE (line) || line > input->video[field].last)
    return AK_WIDTH;
  return end == (gint) AK_MIDDLE_OF_LINE (line) ? MIDDLE_OF_LINE : 0;
}

static void
blank (Stage *stage, guint line, guint8 *uyvy, gsize width)
{
  if (stage->vbi_output == AK_VBI_OUTPUT_BLACK || !stage->frame->status.signal)
    ak_picture_draw_no_signal (AK_NO_SIGNAL_BLACK, &stage->seed, uyvy, width);
  else if (stage->vbi_output == AK_VBI_OUTPUT_SLICED &&
      ak_raster_is_vbi (stage->input, line))
    ak_picture_slice (&stage->slicer, uyvy, width);
  else
    for (gsize x = 0; x < width; x++)
      uyvy[2 * x] = AK_NO_CHROMA;
}

static void
scale_v (gdouble gain, guint8 *uyvy, gsize width)
{
  for (gsize i = 2; gain != 1 && i < 2 * width; i += 4) {
    glong v = AK_NO_CHROMA + lround (gain * (uyvy[i] - AK_NO_CHROMA));

    uyvy[i] = CLAMP (v, 1, 254);
  }
}

static void
decode_line (Stage *stage, guint line, guint8 uyvy[LINE_SIZE])
{
  gsize blanked = blanked_samples (stage, line);
  guint8 *picture = uyvy + 2 * blanked;

  memcpy (uyvy, stage->frame->lines[line - 1], LINE_SIZE);
  blank (stage, line, uyvy, blanked);
  if (stage->frame->status.signal) {
    ak_picture_adjust (&stage->levels, picture, AK_WIDTH - blanked);
    ak_picture_adjust (&stage->picture, picture, AK_WIDTH - blanked);
    scale_v (stage->v_gain, picture, AK_WIDTH - blanked);
  } else {
    ak_picture_draw_no_signal (
        stage->no_signal, &stage->seed, picture, AK_WIDTH - blanked);
  }
  for (gsize i = 0; stage->limit && i < LINE_SIZE; i++)
    uyvy[i] = CLAMP (uyvy[i], 16, i % 2 ? 235 : 240);
}

/* Takes the nearest sample. A progressive size is made from the first field. */
static gboolean
decode_scaled_line (Stage *stage, guint line, guint8 uyvy[LINE_SIZE])
{
  const AkRaster *output = stage->writer.raster;
  gint row = ak_raster_row_of_line (output, line);
  guint8 full[LINE_SIZE];

  if (row < 0)
    return FALSE;
  decode_line (stage,
      ak_raster_line_of_row (stage->input,
          row * stage->input->height / output->height / 2 * 2 +
              row % output->n_fields),
      full);
  for (gsize x = 0; x < output->width; x++) {
    gsize from = x * AK_WIDTH / output->width;

    uyvy[2 * x] = full[from / 2 * 4 + x % 2 * 2];
    uyvy[2 * x + 1] = full[2 * from + 1];
  }
  return TRUE;
}

/* Returns the size of the line, whose blanking gains @extra pairs of samples.
 */
static gsize
write_line (Stage *stage, guint line, gint extra, guint8 *out)
{
  const AkRaster *raster = stage->writer.raster;
  gssize size = ak_writer_line_size (&stage->writer);
  gssize gain = size / raster->samples * 2 * extra;
  AkPixels kind = AK_PIXELS_UYVY;
  guint8 uyvy[LINE_SIZE];

  if (raster->size == AK_SIZE_601 && raster->video[0].first)
    decode_line (stage, line, uyvy);
  else if (!decode_scaled_line (stage, line, uyvy))
    kind = AK_PIXELS_BLACK;
  ak_writer_write_line (&stage->writer, line, kind, uyvy, out);
  if (gain)
    memmove (out + STRETCH_OFFSET, out + STRETCH_OFFSET - gain,
        size - STRETCH_OFFSET + gain);
  return size + gain;
}

gsize
ak_sim_output_write (const AkSimModel *model, const AkSimFrame *frame,
    guint number, gint slip, guint8 *out)
{
  const AkRegisters *registers = &model->registers;
  Stage stage = read_stage (model, frame, number);
  AkRaster idle = *stage.writer.raster;
  /* Without codes, a port would have to even out the lines by DVALID. */
  gboolean uneven = !stage.writer.omit_codes &&
      ak_registers_get (registers, AK_ROLE_IS_CLOCK) == AK_CLOCK_FIXED;
  gint slip_mode = ak_registers_get (registers, AK_ROLE_SLIP);
  gsize size = 0;

  if (ak_registers_get (registers, AK_ROLE_DATA_LOW) ||
      ak_registers_get (registers, AK_ROLE_DATA_FLOATING)) {
    memset (out, 0, ak_writer_frame_size (&stage.writer));
    return ak_writer_frame_size (&stage.writer);
  }
  if (number % ak_registers_get_format (registers, frame->scan).rate_divisor) {
    idle.video[0] = idle.video[1] = (AkLineRange){ 0 };
    idle.height = 0;
    stage.writer.raster = &idle;
  }

  for (guint line = 1; line <= idle.lines; line++) {
    /* An unlocked clock gains a little on some lines and loses it on others. */
    gint extra = uneven ? (line % 32 == 4) - (line % 32 == 9) : 0;
    gint copies = 1 + (line == SLIPPING_LINE && !slip_mode ? slip : 0);

    if (slip_mode && line == idle.lines)
      extra += slip;
    while (copies--)
      size += write_line (&stage, line, extra, out + size);
  }
  return size;
}
