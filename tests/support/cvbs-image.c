/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Pictures to encode. */

#include "tests/support/cvbs-image.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

#define PHOTO_DIR "/usr/lib/python3/dist-packages"

const guint8 bar_codes[N_BARS][3] = { { 235, 128, 128 }, { 162, 44, 142 },
  { 131, 156, 44 }, { 112, 72, 58 }, { 84, 184, 198 }, { 65, 100, 212 },
  { 35, 212, 114 }, { 16, 128, 128 } };

const gchar *const image_names[N_NAMED_IMAGES] = { "coffee.png",
  "astronaut.png", "chelsea.png", "motorcycle_left.png", "rocket.jpg", "bars",
  "tiles", "zone plate" };

Image *
image_new_flat (guint8 y, guint8 cb, guint8 cr)
{
  Image *image = g_new (Image, 1);

  memset (image->planes[IMAGE_Y], y, sizeof image->planes[0]);
  memset (image->planes[IMAGE_CB], cb, sizeof image->planes[0]);
  memset (image->planes[IMAGE_CR], cr, sizeof image->planes[0]);
  return image;
}

static Image *
draw_bars (guint rows_alike)
{
  Image *image = g_new (Image, 1);

  for (guint c = 0; c < 3; c++) {
    for (guint row = 0; row < IMAGE_ROWS; row++) {
      for (guint bar = 0; bar < N_BARS; bar++)
        memset (image->planes[c][row] + bar * BAR_WIDTH,
            bar_codes[(bar + row / rows_alike) % N_BARS][c], BAR_WIDTH);
    }
  }
  return image;
}

Image *
image_new_bars (void)
{
  return draw_bars (IMAGE_ROWS);
}

Image *
image_new_tiles (void)
{
  return draw_bars (60);
}

gdouble
zone_plate_code (gint row, gint x, gdouble phase)
{
  gdouble sweep = G_PI * (5.5 / 13.5) / 360;
  gint radius_squared = (x - 360) * (x - 360) + (row - 240) * (row - 240);

  return 126 + 80 * cos (sweep * radius_squared - phase);
}

Image *
image_new_zone_plate (void)
{
  Image *image = image_new_flat (0, AK_NO_CHROMA, AK_NO_CHROMA);

  for (gint row = 0; row < IMAGE_ROWS; row++) {
    for (gint x = 0; x < AK_WIDTH; x++)
      image->planes[IMAGE_Y][row][x] = lround (zone_plate_code (row, x, 0));
  }
  return image;
}

static Image *
load_photo (const gchar *name)
{
  const gchar *folder =
      g_str_equal (name, "china.jpg") || g_str_equal (name, "flower.jpg")
      ? "sklearn/datasets/images"
      : "skimage/data";
  g_autofree gchar *path = NULL, *command = NULL, *data = NULL;
  g_autoptr (GError) error = NULL;
  Image *image = g_new (Image, 1);
  gsize size, height;

  close (g_file_open_tmp (NULL, &path, NULL));
  command =
      g_strdup_printf ("ffmpeg -v fatal -nostdin -y -i " PHOTO_DIR "/%s/%s "
                       "-vf scale=720:-2:flags=lanczos -pix_fmt yuv444p "
                       "-f rawvideo '%s'",
          folder, name, path);
  if (!g_spawn_command_line_sync (command, NULL, NULL, NULL, &error) ||
      !g_file_get_contents (path, &data, &size, &error))
    g_error ("%s", error->message);
  unlink (path);
  height = size / 3 / AK_WIDTH;
  if (2 * height < IMAGE_ROWS)
    g_error ("No picture from '%s'", command);

  for (gsize c = 0; c < 3; c++) {
    for (gsize row = 0; row < IMAGE_ROWS; row++)
      memcpy (image->planes[c][row],
          data + (c * height + MIN (row, 2 * height - 1 - row)) * AK_WIDTH,
          AK_WIDTH);
  }
  return image;
}

Image *
image_new_named (const gchar *name)
{
  if (g_str_equal (name, "bars"))
    return image_new_bars ();
  if (g_str_equal (name, "tiles"))
    return image_new_tiles ();
  if (g_str_equal (name, "zone plate"))
    return image_new_zone_plate ();
  return load_photo (name);
}
