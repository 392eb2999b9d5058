/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Test lines that owe nothing to the product's tables: data as libzvbi draws
 * it, the ways that tape and transmission wear it, and lines that only look
 * like data. */

#pragma once

#include "common/raster/raster.h"
#include "common/vbi/record.h"

typedef struct
{
  const gchar *name;
  gdouble blur; /* σ, in samples */
  gdouble loss; /* a share of the level */
  gdouble ghost; /* a share of the level, 17 samples late */
  gdouble delay, jitter; /* in samples */
  gdouble clock; /* a share too fast */
  gdouble black, tilt, noise; /* in codes */
  guint slice; /* the code at which a chip slices the line to two levels */
  gdouble cutoff; /* in MHz, of a steep low-pass filter */
} Wear;

typedef struct
{
  const gchar *name;
  void (*draw) (GRand *rand, guint8 *line);
} Impostor;

extern const Wear wears[];
extern const guint n_wears;
/* Teletext is too fast for most of those. */
extern const Wear teletext_wears[];
extern const guint n_teletext_wears;
extern const Impostor impostors[];
extern const guint n_impostors;

/* A caption pair with its parity bits. */
guint16 pair_of (guint8 first, guint8 second);
guint16 random_word (GRand *rand, AkVbiService service);
/* A row of a page, with printable characters. */
void random_packet (GRand *rand, guint8 packet[AK_TELETEXT_SIZE]);

/* Each fills AK_WIDTH samples. */
void draw_word (AkScan scan, AkVbiService service, guint16 word, guint8 *line);
void draw_vbid_bits (AkScan scan, guint32 data_and_crc, guint8 *line);
void draw_packet (const guint8 packet[AK_TELETEXT_SIZE], guint8 *line);
void draw_vps (const guint8 label[AK_VPS_SIZE], guint8 *line);
/* @time is hhmmssff, in decimal. */
void draw_vitc (AkScan scan, guint time, gboolean drop_frame, guint8 *line);
void draw_picture (GRand *rand, guint8 *line);
void wear_line (const Wear *wear, GRand *rand, guint8 *line);
