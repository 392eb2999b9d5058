/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws each row of a scene as it is at the time of that row's field. */

#include "tests/support/cvbs-scene.h"

#include <math.h>

#define REACH 4

const gchar *const scene_names[N_SCENES] = { "still", "moving object", "pan",
  "diagonal pan", "tilt", "cut", "fade", "moving zone plate" };

typedef gfloat Row[AK_WIDTH];

/* Lanczos's interpolator. */
static gfloat
weight (gdouble distance)
{
  gdouble angle = G_PI * distance;

  return fabs (distance) < 1e-9
      ? 1
      : sin (angle) / angle * sin (angle / REACH) / (angle / REACH);
}

/* Reads a row of @image from any place. The edges are repeated. */
static void
read_row (const Image *image, guint plane, gdouble y, gdouble x, Row out)
{
  Row between = { 0 };

  for (gint t = 1 - REACH; t <= REACH; t++) {
    const guint8 *codes =
        image->planes[plane][CLAMP ((gint) y + t, 0, IMAGE_ROWS - 1)];
    gfloat share = weight (y - floor (y) - t);

    for (gint i = 0; i < AK_WIDTH; i++)
      between[i] += share * (codes[i] - 128);
  }
  for (gint i = 0; i < AK_WIDTH; i++)
    out[i] = 128;
  for (gint t = 1 - REACH; t <= REACH; t++) {
    gfloat share = weight (x - floor (x) - t);
    gint shift = (gint) floor (x) + t;

    for (gint i = 0; i < AK_WIDTH; i++)
      out[i] += share * between[CLAMP (i + shift, 0, AK_WIDTH - 1)];
  }
}

static void
add_object (const Image *other, guint plane, gint row, gint field, Row out)
{
  gdouble moved = 3.3 * field;
  Row object;

  if (row < 160 || row >= 320)
    return;
  read_row (other, plane, row, -moved, object);
  for (gint x = 200 + (gint) moved; x < 400 + (gint) moved; x++)
    out[x] = object[x];
}

static void
draw_row (SceneKind kind, const Image *const pictures[2], guint plane, gint row,
    gint field, Row out)
{
  gdouble x_speed = kind == SCENE_PAN ? 1.7
      : kind == SCENE_DIAGONAL_PAN    ? 1.3
                                      : 0;
  gdouble y_speed = kind == SCENE_DIAGONAL_PAN ? 0.7 : kind == SCENE_TILT;
  gboolean before_cut = kind == SCENE_CUT && field < 2 * SCENE_MIDDLE;
  gint black = plane == IMAGE_Y ? AK_BLACK : AK_NO_CHROMA;

  read_row (
      pictures[before_cut], plane, row + y_speed * field, x_speed * field, out);
  if (kind == SCENE_OBJECT)
    add_object (pictures[1], plane, row, field, out);
  for (gint x = 0; x < AK_WIDTH && kind == SCENE_FADE; x++)
    out[x] = black + (out[x] - black) * (1 - 0.04 * field);
  for (gint x = 0; x < AK_WIDTH && kind == SCENE_ZONE_PLATE; x++)
    out[x] = plane == IMAGE_Y ? zone_plate_code (row, x, 0.4 * field) : black;
}

Scene *
scene_new (SceneKind kind, const Image *picture, const Image *other)
{
  const Image *const pictures[] = { picture, other };
  Scene *scene = g_new (Scene, 1);
  Row codes;

  for (gint frame = 0; frame < SCENE_FRAMES; frame++) {
    Image *image = scene->frames[frame] = g_new (Image, 1);

    for (gint i = 0; i < 3 * IMAGE_ROWS; i++) {
      gint plane = i / IMAGE_ROWS, row = i % IMAGE_ROWS;

      draw_row (kind, pictures, plane, row, 2 * frame + row % 2, codes);
      for (gint x = 0; x < AK_WIDTH; x++)
        image->planes[plane][row][x] =
            (guint8) (CLAMP (codes[x], 1, 254) + 0.5);
    }
  }
  return scene;
}

void
scene_free (Scene *scene)
{
  for (gint frame = 0; frame < SCENE_FRAMES; frame++)
    g_free (scene->frames[frame]);
  g_free (scene);
}
