/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Short interlaced movies, for the separation that looks at other frames. */

#pragma once

#include "tests/support/cvbs-image.h"

#define SCENE_FRAMES 5
/* The frame to judge, which has two others on each side. */
#define SCENE_MIDDLE 2

typedef enum
{
  SCENE_STILL,
  SCENE_OBJECT, /* a part of the other picture moves by 3.3 pixels a field */
  SCENE_PAN, /* by 1.7 pixels a field */
  SCENE_DIAGONAL_PAN, /* by 1.3 pixels and 0.7 rows a field */
  SCENE_TILT, /* by one row a field, at which NTSC's frames tell nothing */
  SCENE_CUT, /* from the other picture, at the middle frame */
  SCENE_FADE, /* by 4 % a field */
  SCENE_ZONE_PLATE, /* with rings that flow outwards; it uses no picture */
  N_SCENES
} SceneKind;

extern const gchar *const scene_names[N_SCENES];

typedef struct
{
  Image *frames[SCENE_FRAMES];
} Scene;

Scene *scene_new (SceneKind kind, const Image *picture, const Image *other);
void scene_free (Scene *scene);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Scene, scene_free)
