/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Chooses the resource error for each cause. */

#include "gst/chip/gstakerror.h"

#include "common/bus/error.h"
#include "common/chip/chip.h"

static GstResourceError
resource_error_of (const GError *error)
{
  static const GstResourceError of_bus[] = {
    [AK_BUS_ERROR_SETTINGS] = GST_RESOURCE_ERROR_SETTINGS,
    [AK_BUS_ERROR_NOT_FOUND] = GST_RESOURCE_ERROR_NOT_FOUND,
    [AK_BUS_ERROR_FORBIDDEN] = GST_RESOURCE_ERROR_NOT_AUTHORIZED,
    [AK_BUS_ERROR_BUSY] = GST_RESOURCE_ERROR_BUSY,
    [AK_BUS_ERROR_UNSUPPORTED] = GST_RESOURCE_ERROR_SETTINGS,
    [AK_BUS_ERROR_NO_ANSWER] = GST_RESOURCE_ERROR_NOT_FOUND,
    [AK_BUS_ERROR_IO] = GST_RESOURCE_ERROR_READ,
  };
  static const GstResourceError of_chip[] = {
    [AK_CHIP_ERROR_SETTINGS] = GST_RESOURCE_ERROR_SETTINGS,
    [AK_CHIP_ERROR_IDENTITY] = GST_RESOURCE_ERROR_NOT_FOUND,
    [AK_CHIP_ERROR_READBACK] = GST_RESOURCE_ERROR_WRITE,
    [AK_CHIP_ERROR_LOST] = GST_RESOURCE_ERROR_READ,
    [AK_CHIP_ERROR_NO_LOCK] = GST_RESOURCE_ERROR_SETTINGS,
  };

  if (error->domain == AK_BUS_ERROR)
    return of_bus[error->code];
  if (error->domain == AK_CHIP_ERROR)
    return of_chip[error->code];
  return GST_RESOURCE_ERROR_FAILED;
}

void
gst_ak_post_error (
    GstElement *element, GstMessageType type, const GError *error)
{
  gst_element_message_full (element, type, GST_RESOURCE_ERROR,
      resource_error_of (error), g_strdup (error->message), NULL, __FILE__,
      GST_FUNCTION, __LINE__);
}
