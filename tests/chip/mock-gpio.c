/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* GPIO chips, with both of the kernel's interfaces: libgpiod 1 speaks the
 * first and libgpiod 2 the second. */

#include "tests/chip/mock-board.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/gpio.h>

#define MAJOR 254
#define N_CHIPS 2
#define N_LINES 5

typedef struct
{
  const gchar *name;
  const gchar *driver;
  gchar node[16]; /* stands in for the anonymous file of a request */
  gint fd;
} Line;

static Line chips[N_CHIPS][N_LINES] = {
  { { "RESET" }, { "PDN" }, { "" }, { "LED", "heartbeat" }, { "TWIN" } },
  { { "SEL0" }, { "SEL1" }, { "SEL2" }, { "SWITCH_PDN" }, { "TWIN" } },
};

/* The test shares our process, so its descriptors are ours to see. */
static gboolean
is_requested (const Line *line)
{
  g_autofree gchar *link = g_strdup_printf ("/proc/self/fd/%d", line->fd);
  g_autofree gchar *target = g_file_read_link (link, NULL);

  return target && g_str_has_suffix (target, line->node);
}

static const gchar *
consumer (const Line *line)
{
  if (line->driver)
    return line->driver;
  return is_requested (line) ? "akdec" : "";
}

guint
mock_gpio_count_requested (void)
{
  MOCK_LOCKED;
  guint count = 0;

  for (guint i = 0; i < N_CHIPS * N_LINES; i++)
    count += is_requested (&chips[i / N_LINES][i % N_LINES]);
  return count;
}

static gint
drive (const Line *line, guint level)
{
  mock_log ("%s=%u", *line->name ? line->name : line->node, level);
  return 0;
}

static gint
describe (const Line *lines, guint offset, gchar *name, gchar *user)
{
  if (offset >= N_LINES)
    return -EINVAL;
  g_strlcpy (name, lines[offset].name, GPIO_MAX_NAME_SIZE);
  g_strlcpy (user, consumer (&lines[offset]), GPIO_MAX_NAME_SIZE);
  return 0;
}

static gint
request (Line *line, const gchar *user, guint level, gint *fd)
{
  g_autofree gchar *path = g_strconcat ("/dev/", line->node, NULL);

  g_assert_cmpstr (user, ==, "akdec");
  if (*consumer (line))
    return -EBUSY;
  *fd = line->fd = open (path, O_RDWR);
  return drive (line, level);
}

static gint
request_v1 (Line *lines, struct gpiohandle_request *call)
{
  g_assert_cmpint (call->lines, ==, 1);
  g_assert_cmpint (call->flags, ==, GPIOHANDLE_REQUEST_OUTPUT);
  return request (&lines[call->lineoffsets[0]], call->consumer_label,
      call->default_values[0], &call->fd);
}

static gint
request_v2 (Line *lines, struct gpio_v2_line_request *call)
{
  const struct gpio_v2_line_config *config = &call->config;
  guint64 flags = config->flags, levels = 0;

  for (guint i = 0; i < config->num_attrs; i++) {
    const struct gpio_v2_line_attribute *attribute = &config->attrs[i].attr;

    if (attribute->id == GPIO_V2_LINE_ATTR_ID_FLAGS)
      flags = attribute->flags;
    if (attribute->id == GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES)
      levels = attribute->values & config->attrs[i].mask;
  }
  g_assert_cmpint (call->num_lines, ==, 1);
  g_assert_cmpint (flags, ==, GPIO_V2_LINE_FLAG_OUTPUT);
  return request (&lines[call->offsets[0]], call->consumer, levels, &call->fd);
}

static gint
handle_chip (
    UMockdevIoctlClient *client, UMockdevIoctlData *arg, gpointer lines)
{
  struct gpioline_info *v1;
  struct gpio_v2_line_info *v2;

  switch (umockdev_ioctl_client_get_request (client)) {
    case GPIO_GET_CHIPINFO_IOCTL:
      *MOCK_ARG (arg, struct gpiochip_info) =
          (struct gpiochip_info){ "gpiochip", "mock", N_LINES };
      return 0;
    case GPIO_GET_LINEINFO_IOCTL:
      v1 = MOCK_ARG (arg, struct gpioline_info);
      return describe (lines, v1->line_offset, v1->name, v1->consumer);
    case GPIO_V2_GET_LINEINFO_IOCTL:
      v2 = MOCK_ARG (arg, struct gpio_v2_line_info);
      return describe (lines, v2->offset, v2->name, v2->consumer);
    case GPIO_GET_LINEHANDLE_IOCTL:
      return request_v1 (lines, MOCK_ARG (arg, struct gpiohandle_request));
    case GPIO_V2_GET_LINE_IOCTL:
      return request_v2 (lines, MOCK_ARG (arg, struct gpio_v2_line_request));
    default:
      return -EINVAL;
  }
}

static gint
handle_line (UMockdevIoctlClient *client, UMockdevIoctlData *arg, gpointer line)
{
  const struct gpio_v2_line_values *values;

  switch (umockdev_ioctl_client_get_request (client)) {
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
      return drive (line, MOCK_ARG (arg, struct gpiohandle_data)->values[0]);
    case GPIO_V2_LINE_SET_VALUES_IOCTL:
      values = MOCK_ARG (arg, struct gpio_v2_line_values);
      return values->mask == 1 ? drive (line, values->bits) : -EINVAL;
    default:
      return -EINVAL;
  }
}

/* libgpiod looks in sysfs before it believes a node. */
static void
add_chip (guint index)
{
  g_autofree gchar *name = g_strdup_printf ("gpiochip%u", index);
  g_autofree gchar *number = g_strdup_printf ("%u:%u\n", MAJOR, index);
  g_autofree gchar *attribute =
      g_strdup_printf ("/sys/bus/gpio/devices/%s/dev", name);
  g_autofree gchar *subsystem =
      g_strdup_printf ("/sys/dev/char/%u:%u/subsystem", MAJOR, index);

  mock_add_file (attribute, number);
  mock_add_link (subsystem, "../../../bus/gpio");
  mock_add_node (name, MAJOR, index, handle_chip, chips[index]);
}

void
mock_gpio_add (void)
{
  for (guint index = 0; index < N_CHIPS; index++) {
    add_chip (index);
    for (guint offset = 0; offset < N_LINES; offset++) {
      Line *line = &chips[index][offset];

      line->fd = -1;
      g_snprintf (line->node, sizeof line->node, "line%u.%u", index, offset);
      mock_add_node (line->node, 0, 0, handle_line, line);
    }
  }
  mock_add_link ("/dev/gpiochip4", "gpiochip0");
}
