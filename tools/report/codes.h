/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Describes the timing codes in a port's bytes just as they are. bt656parse
 * mends and hides the very things that a maintainer needs to see. */

#pragma once

#include <glib.h>

/* Prints on the standard output. A bus word has @word_size bytes. */
void print_timing_codes (GBytes *sample, guint word_size);
