/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Reads the status and data registers. */

#include "common/chip/readout.h"

static guint
unknown_parts (const AkChip *chip)
{
  guint parts = 0;

  if (!ak_chip_field (chip, AK_ROLE_IS_NOT_INTERLACED))
    parts |= AK_STATUS_INTERLACED;
  if (!ak_chip_field (chip, AK_ROLE_IS_PEAK_AGC))
    parts |= AK_STATUS_PEAK_AGC;
  if (!ak_chip_field (chip, AK_ROLE_IS_CHROMA_OVERFLOW))
    parts |= AK_STATUS_CHROMA_OVERFLOW;
  return parts;
}

static gboolean
read_gain (AkLink *link, gdouble *gain, GError **error)
{
  const AkChip *chip = link->seen.chip;
  guint reg = ak_chip_field (chip, AK_ROLE_GAIN)->reg;
  AkRegisters live = link->seen;

  if (!ak_i2c_read (link->i2c, reg, &live.value[reg], error))
    return FALSE;
  *gain = chip->gain (ak_registers_get (&live, AK_ROLE_GAIN));
  return TRUE;
}

gboolean
ak_readout_read_status (AkLink *link, AkStatus *status, GError **error)
{
  static const AkRole roles[] = { AK_ROLE_IS_WITHOUT_SIGNAL,
    AK_ROLE_IS_PEAK_AGC, AK_ROLE_IS_MACROVISION_AGC, AK_ROLE_IS_DETECTED };
  const AkRegisters *seen = &link->seen;
  gint clock;

  *status = (AkStatus){ .unknown = unknown_parts (seen->chip) };
  if (!ak_link_fetch (link, roles, G_N_ELEMENTS (roles), error) ||
      !read_gain (link, &status->gain, error))
    return FALSE;

  /* Without a signal, the other flags describe noise. */
  status->signal = !ak_registers_get (seen, AK_ROLE_IS_WITHOUT_SIGNAL);
  if (!status->signal)
    return TRUE;

  clock = ak_registers_get (seen, AK_ROLE_IS_CLOCK);
  status->clock_mode = clock <= AK_CLOCK_FRAME_LOCKED ? clock : AK_CLOCK_FIXED;
  status->vertical_lock = !ak_registers_get (seen, AK_ROLE_IS_UNLOCKED);
  status->interlaced = !ak_registers_get (seen, AK_ROLE_IS_NOT_INTERLACED);
  status->monochrome = ak_registers_get (seen, AK_ROLE_IS_COLOR_KILLED) ||
      ak_registers_get (seen, AK_ROLE_IS_MONOCHROME);
  status->luma_overflow = ak_registers_get (seen, AK_ROLE_IS_LUMA_OVERFLOW);
  status->chroma_overflow = ak_registers_get (seen, AK_ROLE_IS_CHROMA_OVERFLOW);
  status->peak_agc = ak_registers_get (seen, AK_ROLE_IS_PEAK_AGC);
  status->macrovision_agc = ak_registers_get (seen, AK_ROLE_IS_MACROVISION_AGC);
  if (ak_registers_get (seen, AK_ROLE_IS_STRIPED))
    status->color_stripe =
        2 + ak_registers_get (seen, AK_ROLE_IS_STRIPE_TYPE_3);
  return TRUE;
}

gboolean
ak_readout_request_words (AkLink *link, guint services, GError **error)
{
  AkRegisters request = { link->seen.chip };
  guint reg = ak_chip_field (request.chip, AK_ROLE_REQUEST)->reg;

  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++)
    if (services & 1u << service)
      ak_registers_set (&request, AK_ROLE_REQUEST + service, TRUE);
  return ak_i2c_write (link->i2c, reg, request.value[reg], error);
}

static gboolean
read_arrivals (AkLink *link, guint services, AkVbiWords *words, GError **error)
{
  static const AkRole flags = AK_ROLE_ARRIVED;

  if (!ak_link_fetch (link, &flags, 1, error))
    return FALSE;
  for (AkVbiService service = 0; service < AK_VBI_N_SERVICES; service++) {
    const AkRole halves[] = { AK_ROLE_WORD_LOW + service,
      AK_ROLE_WORD_HIGH + service };

    if (!(services & 1u << service) || ak_vbi_words_has (words, service) ||
        !ak_registers_get (&link->seen, AK_ROLE_ARRIVED + service))
      continue;
    if (!ak_link_fetch (link, halves, G_N_ELEMENTS (halves), error))
      return FALSE;
    ak_vbi_words_set (
        words, service, ak_registers_get_word (&link->seen, service));
  }
  return TRUE;
}

/* A new request clears arrival flags, and not only those of the words that have
 * been read. Where writing 0 may withdraw a request, all requests are renewed
 * together, and the AK8856 may clear every flag on any request. A word that
 * arrived since the flags were read would be lost. So the flags are read again
 * until no new one is up. The next word is then a field away, which leaves time
 * for the request. */
gboolean
ak_readout_read_words (
    AkLink *link, guint services, AkVbiWords *words, GError **error)
{
  gboolean strobe = ak_chip_field (link->seen.chip, AK_ROLE_REQUEST)->access ==
      AK_ACCESS_STROBE;
  guint before;

  do {
    before = words->present;
    if (!read_arrivals (link, services, words, error))
      return FALSE;
  } while (words->present != before);

  return !words->present ||
      ak_readout_request_words (
          link, strobe ? words->present : services, error);
}
