/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Mock byte ports, which behave as Linux's drivers do in open(), read() and
 * poll(). The program is linked with --wrap for those calls, since umockdev
 * handles only the nodes and sysfs. Byte n of a port's stream is n % 251.
 *
 * Xillybus (xillybus_core.c), for a stream without the "nonempty" feature:
 * opening with O_NONBLOCK fails with ENODEV, poll() never says readable, and
 * opening starts the FPGA.
 *
 * IIO (industrialio-buffer.c and its DMA buffer): a read gives whole samples
 * from one block, fails with EINVAL if it has no room for a sample, and gives
 * nothing while the buffer is off.
 *
 * Both can be open only once, and their reads sleep until a signal comes. */

#pragma once

#include "tests/chip/mock-board.h"

#define MOCK_XILLYBUS "/dev/xillybus_video"
#define MOCK_IIO "/dev/iio:device0"
#define MOCK_IIO_ENABLE "/sys/dev/char/240:0/buffer/enable"
#define MOCK_STREAM_PERIOD 251

/* Adds both nodes to the mock board, with nothing to send. */
void mock_port_add (void);

/* Lets the open port send @size more bytes, as fast as they are read. */
void mock_port_supply (gint size);

/* From here on a read ends only with its bytes, as in a driver that sleeps
 * uninterruptibly. */
void mock_port_ignore_signals (void);

/* Whether a read has had to wait for bytes. */
gboolean mock_port_has_waited (void);

/* The bytes that have been read since the port was opened. */
gint mock_port_count_read (void);

gboolean mock_port_is_open (void);
