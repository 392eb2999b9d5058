/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The board that runs by the wall clock. */

#include "tests/chip/liveboard.h"

#include "common/sim/card.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <sys/stat.h>

/* About a millisecond of 8-bit video. */
#define BLOCK_SIZE (32 << 10)
#define FIELD_TIME 16667

static AkBus *board_bus;

static AkI2c *
open_i2c (AkBus *bus, const gchar *device, guint address, GError **error)
{
  return board_bus->open_i2c (board_bus, device, address, error);
}

/* Like a port, it drops what the FIFO has no room for. */
static gpointer
run (gpointer data)
{
  LiveBoard *self = data;
  g_autoptr (AkPort) port = board_bus->open_port (board_bus, NULL, NULL);
  gint fd = self->sends ? open (self->fifo, O_RDWR | O_NONBLOCK) : -1;
  gint64 start = g_get_monotonic_time ();
  gboolean stalled = FALSE;

  if (self->sends)
    ak_sim_board_start_capture (self->board);
  while (!g_atomic_int_get (&self->stopping)) {
    guint8 block[BLOCK_SIZE];
    AkPortChunk chunk;
    gint64 ahead;

    ak_port_read (port, block, sizeof block, &chunk, NULL);
    if (self->sends && write (fd, block, chunk.size) < 0)
      g_assert (errno == EAGAIN);
    ahead =
        start + ak_sim_board_get_time (self->board) - g_get_monotonic_time ();
    if (ahead < -FIELD_TIME && !stalled)
      g_atomic_int_inc (&self->stalls);
    stalled = ahead < (stalled ? 0 : -FIELD_TIME);
    g_usleep (MAX (ahead, 0));
  }
  if (self->sends)
    close (fd);
  return NULL;
}

LiveBoard *
live_board_new (AkChipId chip, AkNorm norm, gboolean sends)
{
  const AkWiring wiring = { .address = AK_CHIP_FIRST_ADDRESS };
  LiveBoard *self = g_new0 (LiveBoard, 1);

  self->board =
      ak_sim_board_new (ak_chip_get (chip), &wiring, ak_sim_card_new ());
  ak_sim_board_set_conditions (self->board, norm, 0);
  self->folder = g_dir_make_tmp ("akdec-XXXXXX", NULL);
  self->fifo = g_build_filename (self->folder, "port", NULL);
  self->sends = sends;
  if (mkfifo (self->fifo, 0600) != 0)
    g_error ("Cannot make %s", self->fifo);

  board_bus = ak_sim_board_get_bus (self->board);
  self->kernel = *ak_bus_kernel ();
  ak_bus_kernel ()->open_i2c = open_i2c;
  self->thread = g_thread_new ("board", run, self);
  return self;
}

void
live_board_free (LiveBoard *self)
{
  g_atomic_int_set (&self->stopping, TRUE);
  g_thread_join (self->thread);
  *ak_bus_kernel () = self->kernel;
  ak_sim_board_free (self->board);
  g_unlink (self->fifo);
  g_rmdir (self->folder);
  g_free (self->fifo);
  g_free (self->folder);
  g_free (self);
}
