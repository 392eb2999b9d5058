/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels of one vector width. ORC cannot say these: it has no table
 * look-up, no sum across a vector and too few operands. */

#include "common/line/kernels/table.h"

const AkKernels KERNEL (kernels) = {
  AK_KERNELS_NAME,
  KERNEL (weigh),
  KERNEL (shelve),
  KERNEL (demodulate),
  KERNEL (remove_chroma),
  KERNEL (discriminate),
  KERNEL (bound_emphasis),
  KERNEL (comb),
  KERNEL (average_alike),
  KERNEL (add_cored),
  KERNEL (pack_8),
  KERNEL (pack_10),
};

const AkKernels3d KERNEL (kernels_3d) = {
  AK_KERNELS_NAME,
  KERNEL (analyse_line),
  KERNEL (filter_tiles),
  KERNEL (synthesise_line),
  KERNEL (match_block),
  KERNEL (fit_block),
  KERNEL (gather_evidence),
  KERNEL (weigh_evidence),
};
