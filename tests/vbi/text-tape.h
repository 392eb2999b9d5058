/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frames with captions and teletext in their metas, as input for vbidec. The
 * codes come from CTA-608-E and ETSI EN 300 706, not from the plugin. */

#pragma once

#include "tests/support/check.h"

#define TAPE_FRAMES 1000
#define PACKET_SIZE 42

/* Field 1's commands for its first channel, each sent twice. */
#define RCL "\x14\x20\x14\x20"
#define BS "\x14\x21\x14\x21"
#define DER "\x14\x24\x14\x24"
#define RU2 "\x14\x25\x14\x25"
#define RDC "\x14\x29\x14\x29"
#define RTD "\x14\x2b\x14\x2b"
#define EDM "\x14\x2c\x14\x2c"
#define CR "\x14\x2d\x14\x2d"
#define ENM "\x14\x2e\x14\x2e"
#define EOC "\x14\x2f\x14\x2f"
#define ROW_14 "\x14\x50\x14\x50"
#define ROW_15 "\x14\x70\x14\x70"

/* The control bits of a teletext header, by their number. */
#define C4_ERASE (1 << 4)
#define C6_SUBTITLE (1 << 6)
#define C11_SERIAL (1 << 11)
#define C14_GERMAN (1 << 14)
#define C12_TO_C14_ARABIC (7 << 12)

typedef struct
{
  gint fps_n, fps_d;
  guint length; /* in frames */
  guint16 pairs[TAPE_FRAMES][2]; /* 0 where a field has no caption line */
  GByteArray *packets[TAPE_FRAMES];
  const guint8 *vps;
} Tape;

/* It runs at 29.97 frames a second if @lines is 525, and otherwise at 25. */
Tape *tape_new (guint lines, guint length);
void tape_free (Tape *tape);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Tape, tape_free)

/* Puts @bytes in the frames from @frame on, with parity, and with the control
 * codes turned into those of @channel, from 1 to 4. A character before a
 * control code or at the end is padded if need be. */
void tape_add_captions (
    Tape *tape, guint frame, guint channel, const gchar *bytes);

/* These return the packet, which may be damaged until the next is added. Pages
 * are hexadecimal, as in 0x888. */
guint8 *tape_add_packet (
    Tape *tape, guint frame, guint magazine, guint number, const gchar *text);
guint8 *tape_add_header (Tape *tape, guint frame, guint page, guint control);

/* A whole subtitle page in one frame, with @text boxed on row 22 if not NULL.
 */
void tape_add_subtitle (Tape *tape, guint frame, guint page, const gchar *text);

GstClockTime tape_time (const Tape *tape, guint frame);
GstBuffer *tape_frame (const Tape *tape, guint frame);
gchar *tape_caps (const Tape *tape);

typedef struct
{
  GstHarness *harness;
  GstBus *bus;
  const Tape *tape;
} Player;

/* @line goes on from "vbidec ". */
Player player_new (const Tape *tape, const gchar *line);
void player_clear (Player *player);
void player_push (Player *player, guint start, guint end);

/* Plays the whole tape, to the end of the stream. */
Player player_run (const Tape *tape, const gchar *line);

/* Takes the buffers that wait, as "FIRST-END text|" each, counting frames. */
gchar *player_take_cues (Player *player);

/* Takes the buffers that wait, and joins their bytes. */
GString *player_take_bytes (Player *player);

/* The text of the first warning, or "". */
gchar *player_take_warning (Player *player);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Player, player_clear)

void assert_cues (const Tape *tape, const gchar *line, const gchar *expected);
