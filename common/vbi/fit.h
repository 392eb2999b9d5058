/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fits an ideal waveform to a measured one, by least squares. */

#pragma once

#include <glib.h>

/* A short stretch of a line. */
typedef struct
{
  gfloat x;
  gfloat seen; /* its mean, in codes */
  gfloat ideal; /* 0 for low, 1 for high */
} AkVbiCell;

/* seen = low + tilt * x + level * ideal. All zero when nothing fits. */
typedef struct
{
  gfloat low, tilt, level;
  gfloat misfit; /* the RMS of what is left, over the level */
  gfloat match; /* the correlation of seen and ideal, tilt aside */
} AkVbiFit;

AkVbiFit ak_vbi_fit (const AkVbiCell *cells, guint n, gboolean tilted);

/* The largest distance of a cell from @fit, over the level. */
gfloat ak_vbi_fit_worst (const AkVbiFit *fit, const AkVbiCell *cells, guint n);

/* How the edges of a line differ from the ideal ones. */
typedef struct
{
  gfloat spill; /* the share of a cell's level that goes to each neighbour */
  gfloat delay, drift; /* in cells: they are late by delay + drift * x */
} AkVbiEdges;

/* @cells follow each other without overlap, and their ideals are 0 or 1. */
AkVbiEdges ak_vbi_fit_edges (const AkVbiCell *cells, guint n);
