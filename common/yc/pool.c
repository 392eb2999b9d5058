/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The back end's threads.
 *
 * Stripes wait in a ring of slots, and three counts go round it: submitted,
 * started and handed back. GThreadPool is not used, because the caller could
 * not take a waiting stripe from it. */

#include "common/yc/pool.h"

#include "common/log/log.h"
#include "common/yc/render.h"

#define AK_LOG_CATEGORY "cvbsdec"

#define SLOTS_PER_WORKER 4

typedef struct
{
  AkStripe stripe;
  gboolean is_rendered;
} Slot;

struct AkPool
{
  AkStripeDone done;
  gpointer user_data;
  AkRenderer *renderer; /* the caller's */
  GThread *workers[AK_MAX_THREADS - 1];
  guint n_workers;
  Slot *slots;
  guint n_slots;
  guint64 handed_back;

  /* The lock guards what follows, and each slot's is_rendered. */
  GMutex lock;
  GCond has_work, has_result;
  guint64 submitted, started;
  gboolean is_stopping;
};

/* Renders the oldest stripe that waits. The lock is released meanwhile. */
static void
render_one (AkPool *pool, AkRenderer *renderer)
{
  Slot *slot = &pool->slots[pool->started++ % pool->n_slots];

  g_mutex_unlock (&pool->lock);
  ak_renderer_run (renderer, &slot->stripe);
  g_mutex_lock (&pool->lock);
  slot->is_rendered = TRUE;
}

static gpointer
work (gpointer data)
{
  AkPool *pool = data;
  AkRenderer *renderer = ak_renderer_new ();

  g_mutex_lock (&pool->lock);
  while (!pool->is_stopping) {
    if (pool->started < pool->submitted) {
      render_one (pool, renderer);
      g_cond_signal (&pool->has_result);
    } else {
      g_cond_wait (&pool->has_work, &pool->lock);
    }
  }
  g_mutex_unlock (&pool->lock);
  ak_renderer_free (renderer);
  return NULL;
}

static void
start_workers (AkPool *pool, guint count)
{
  g_autoptr (GError) error = NULL;

  for (; pool->n_workers < count; pool->n_workers++) {
    pool->workers[pool->n_workers] =
        g_thread_try_new ("akdec-yc", work, pool, &error);
    if (error) {
      AK_WARNING ("Going on with %u thread(s): %s", pool->n_workers + 1,
          error->message);
      return;
    }
  }
}

AkPool *
ak_pool_new (guint n_threads, AkStripeDone done, gpointer user_data)
{
  AkPool *pool = g_new0 (AkPool, 1);
  guint n_workers = CLAMP (n_threads, 1, AK_MAX_THREADS) - 1;

  pool->done = done;
  pool->user_data = user_data;
  pool->renderer = ak_renderer_new ();
  pool->n_slots = 1 + SLOTS_PER_WORKER * n_workers;
  pool->slots = g_new0 (Slot, pool->n_slots);
  g_mutex_init (&pool->lock);
  g_cond_init (&pool->has_work);
  g_cond_init (&pool->has_result);
  start_workers (pool, n_workers);
  return pool;
}

void
ak_pool_free (AkPool *pool)
{
  g_mutex_lock (&pool->lock);
  pool->is_stopping = TRUE;
  g_cond_broadcast (&pool->has_work);
  g_mutex_unlock (&pool->lock);
  for (guint i = 0; i < pool->n_workers; i++)
    g_thread_join (pool->workers[i]);

  g_cond_clear (&pool->has_result);
  g_cond_clear (&pool->has_work);
  g_mutex_clear (&pool->lock);
  ak_renderer_free (pool->renderer);
  g_free (pool->slots);
  g_free (pool);
}

AkStripe *
ak_pool_next_stripe (AkPool *pool)
{
  return &pool->slots[pool->submitted % pool->n_slots].stripe;
}

/* Hands back the stripes that are ready, and goes on until at most @limit are
 * left. Called with the lock held. */
static void
hand_back (AkPool *pool, guint limit)
{
  while (pool->handed_back < pool->submitted) {
    Slot *oldest = &pool->slots[pool->handed_back % pool->n_slots];

    if (oldest->is_rendered) {
      oldest->is_rendered = FALSE;
      pool->handed_back++;
      g_mutex_unlock (&pool->lock);
      pool->done (&oldest->stripe, pool->user_data);
      g_mutex_lock (&pool->lock);
    } else if (pool->submitted - pool->handed_back <= limit) {
      return;
    } else if (pool->started < pool->submitted) {
      render_one (pool, pool->renderer);
    } else {
      g_cond_wait (&pool->has_result, &pool->lock);
    }
  }
}

void
ak_pool_submit (AkPool *pool)
{
  g_mutex_lock (&pool->lock);
  pool->submitted++;
  if (pool->n_workers > 0)
    g_cond_signal (&pool->has_work);
  hand_back (pool, pool->n_slots - 1);
  g_mutex_unlock (&pool->lock);
}

void
ak_pool_finish (AkPool *pool)
{
  g_mutex_lock (&pool->lock);
  hand_back (pool, 0);
  g_mutex_unlock (&pool->lock);
}
