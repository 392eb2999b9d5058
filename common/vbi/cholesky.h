/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Solves the small systems of normal equations that least squares gives. */

#pragma once

#include <glib.h>
#include <math.h>

#define AK_MAX_UNKNOWNS 9

typedef struct
{
  gdouble at[AK_MAX_UNKNOWNS][AK_MAX_UNKNOWNS];
} AkMatrix;

/* Replaces the lower triangle of a symmetric matrix of @n rows with L, such
 * that the matrix was L times its transpose. A singular matrix gives a finite
 * result. */
static inline void
ak_cholesky_factor (AkMatrix *m, guint n)
{
  for (guint i = 0; i < n; i++) {
    for (guint j = 0; j <= i; j++) {
      gdouble rest = m->at[i][j];

      for (guint k = 0; k < j; k++)
        rest -= m->at[i][k] * m->at[j][k];
      m->at[i][j] = j < i ? rest / m->at[j][j] : sqrt (MAX (rest, 1e-6));
    }
  }
}

/* Multiplies @x by the inverse of the transpose of L. */
static inline void
ak_cholesky_back (const AkMatrix *l, guint n, gdouble *x)
{
  for (guint i = n; i--;) {
    for (guint k = i + 1; k < n; k++)
      x[i] -= l->at[k][i] * x[k];
    x[i] /= l->at[i][i];
  }
}

/* Multiplies @x by the inverse of the matrix that was factored. */
static inline void
ak_cholesky_solve (const AkMatrix *l, guint n, gdouble *x)
{
  for (guint i = 0; i < n; i++) {
    for (guint k = 0; k < i; k++)
      x[i] -= l->at[i][k] * x[k];
    x[i] /= l->at[i][i];
  }
  ak_cholesky_back (l, n, x);
}
