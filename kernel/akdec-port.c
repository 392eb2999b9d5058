// SPDX-License-Identifier: GPL-2.0-only
/*
 * V4L2 subdevice for the parallel output of an AKM analog video decoder
 *
 * A camera receiver works only once a subdevice is bound to its endpoint. This
 * one stands for the output of an AK8851, AK8856, AK8858 or AK8859 and touches
 * no hardware: user space programs the decoder through i2c-dev, and then sets
 * the standard and the format here to what the decoder sends.
 */

#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/platform_device.h>
#include <linux/sysfs.h>
#include <linux/version.h>

#include <media/v4l2-async.h>
#include <media/v4l2-device.h>
#include <media/v4l2-fwnode.h>
#include <media/v4l2-subdev.h>

/* Linux 6.8 reworked the subdevice state and the frame interval operations. */
#if KERNEL_VERSION(6, 8, 0) > LINUX_VERSION_CODE
#define AKDEC_BEFORE_6_8
#endif

/* Receivers that take the subdevice's private data for an i2c_client. */
#define AKDEC_RX_NEEDS_I2C_CLIENT	BIT(0)
/* Receivers whose drivers cannot synchronize to BT.656 timing codes. */
#define AKDEC_RX_NEEDS_SYNC_PINS	BIT(1)
/*
 * Receivers that want interlaced video described as whole frames. The others
 * expect alternating fields of half the height, as from any other decoder.
 */
#define AKDEC_RX_WHOLE_FRAMES		BIT(2)

static const struct {
	const char *compatible;
	unsigned int quirks;
} akdec_receivers[] = {
	{ "allwinner,sun4i-a10-csi1", AKDEC_RX_NEEDS_SYNC_PINS },
	{ "allwinner,sun50i-a64-csi", AKDEC_RX_WHOLE_FRAMES },
	{ "allwinner,sun6i-a31-csi", AKDEC_RX_WHOLE_FRAMES },
	{ "allwinner,sun7i-a20-csi0", AKDEC_RX_NEEDS_SYNC_PINS },
	{ "allwinner,sun8i-a83t-csi", AKDEC_RX_WHOLE_FRAMES },
	{ "allwinner,sun8i-h3-csi", AKDEC_RX_WHOLE_FRAMES },
	{ "allwinner,sun8i-v3s-csi", AKDEC_RX_WHOLE_FRAMES },
	{ "marvell,pxa270-qci", AKDEC_RX_NEEDS_SYNC_PINS },
	{ "renesas,r7s72100-ceu", AKDEC_RX_NEEDS_SYNC_PINS },
	{ "renesas,r8a7740-ceu", AKDEC_RX_NEEDS_SYNC_PINS },
	{ "ti,am437x-vpfe", AKDEC_RX_NEEDS_I2C_CLIENT },
};

/**
 * struct akdec_mode - a picture that a decoder can send
 * @width: active pixels in a line
 * @height: active lines in a frame
 * @std: the input standards that it can be made from
 * @interlaced: a frame is sent as two fields
 * @double_rate: a frame is sent in the time of a field
 */
struct akdec_mode {
	u32 width;
	u32 height;
	v4l2_std_id std;
	bool interlaced;
	bool double_rate;
};

static const struct akdec_mode akdec_modes[] = {
	{ 720, 480, V4L2_STD_525_60, .interlaced = true },
	{ 720, 576, V4L2_STD_625_50, .interlaced = true },
	/* The AK8858's progressive component input */
	{ 720, 480, V4L2_STD_525_60, .double_rate = true },
	{ 720, 576, V4L2_STD_625_50, .double_rate = true },
	/* The AK8856's scaler */
	{ 640, 480, V4L2_STD_ALL, .interlaced = true },
	{ 352, 288, V4L2_STD_ALL },
	{ 320, 240, V4L2_STD_ALL },
	{ 288, 216, V4L2_STD_ALL },
	{ 240, 180, V4L2_STD_ALL },
	{ 176, 144, V4L2_STD_ALL },
};

#define AKDEC_MODES_END	(akdec_modes + ARRAY_SIZE(akdec_modes))

struct akdec_port {
	struct v4l2_subdev sd;
	struct media_pad pad;
	struct v4l2_fwnode_endpoint endpoint;
	unsigned int quirks;
	u32 code;

	struct mutex lock; /* Protects the members below. */
	const struct akdec_mode *mode;
	v4l2_std_id std;
	bool streaming;
};

static struct akdec_port *to_akdec_port(struct v4l2_subdev *sd)
{
	return container_of(sd, struct akdec_port, sd);
}

static struct v4l2_mbus_framefmt *akdec_try_format(struct v4l2_subdev *sd,
						   struct v4l2_subdev_state *state)
{
#ifdef AKDEC_BEFORE_6_8
	return v4l2_subdev_get_try_format(sd, state, 0);
#else
	return v4l2_subdev_state_get_format(state, 0);
#endif
}

static void akdec_fill_format(const struct akdec_port *port,
			      const struct akdec_mode *mode,
			      struct v4l2_mbus_framefmt *fmt)
{
	*fmt = (struct v4l2_mbus_framefmt) {
		.width = mode->width,
		.height = mode->height,
		.code = port->code,
		.field = V4L2_FIELD_NONE,
		.colorspace = V4L2_COLORSPACE_SMPTE170M,
	};

	if (!mode->interlaced)
		return;

	if (port->quirks & AKDEC_RX_WHOLE_FRAMES) {
		fmt->field = V4L2_FIELD_INTERLACED_TB;
	} else {
		fmt->field = V4L2_FIELD_ALTERNATE;
		fmt->height /= 2;
	}
}

static void akdec_fill_interval(const struct akdec_mode *mode, v4l2_std_id std,
				struct v4l2_fract *interval)
{
	if (std & V4L2_STD_525_60)
		*interval = (struct v4l2_fract) { 1001, 30000 };
	else
		*interval = (struct v4l2_fract) { 1, 25 };

	if (mode->double_rate)
		interval->denominator *= 2;
}

/*
 * Only an exact match selects another mode. A receiver with a scaler passes on
 * the size that it is to scale to, which says nothing about the decoder.
 */
static const struct akdec_mode *
akdec_find_mode(const struct akdec_port *port,
		const struct v4l2_mbus_framefmt *fmt)
{
	bool interlaced = fmt->field != V4L2_FIELD_NONE;
	const struct akdec_mode *mode;
	u32 height = fmt->height;

	if (fmt->field == V4L2_FIELD_ANY)
		interlaced = port->mode->interlaced;
	else if (V4L2_FIELD_HAS_T_OR_B(fmt->field))
		height *= 2;

	for (mode = akdec_modes; mode < AKDEC_MODES_END; mode++) {
		if (mode->width == fmt->width && mode->height == height &&
		    mode->interlaced == interlaced)
			return mode;
	}

	return port->mode;
}

/* Finds the mode that the current one turns into under another standard. */
static const struct akdec_mode *
akdec_find_mode_for_std(const struct akdec_port *port, v4l2_std_id std)
{
	const struct akdec_mode *mode;

	for (mode = akdec_modes; mode < AKDEC_MODES_END; mode++) {
		if (mode->std & std && mode->width == port->mode->width &&
		    mode->interlaced == port->mode->interlaced)
			return mode;
	}

	return port->mode;
}

static int akdec_select(struct akdec_port *port, const struct akdec_mode *mode,
			v4l2_std_id std)
{
	lockdep_assert_held(&port->lock);

	if (port->streaming && (mode != port->mode || std != port->std))
		return -EBUSY;

	port->mode = mode;
	port->std = std;

	return 0;
}

static int akdec_s_std(struct v4l2_subdev *sd, v4l2_std_id std)
{
	struct akdec_port *port = to_akdec_port(sd);
	int ret;

	if (!(std & V4L2_STD_ALL))
		return -EINVAL;

	/* A set of standards with both numbers of lines counts as 525. */
	std &= std & V4L2_STD_525_60 ? V4L2_STD_525_60 : V4L2_STD_625_50;

	mutex_lock(&port->lock);
	ret = akdec_select(port, akdec_find_mode_for_std(port, std), std);
	mutex_unlock(&port->lock);

	return ret;
}

static int akdec_g_std(struct v4l2_subdev *sd, v4l2_std_id *std)
{
	struct akdec_port *port = to_akdec_port(sd);

	mutex_lock(&port->lock);
	*std = port->std;
	mutex_unlock(&port->lock);

	return 0;
}

static int akdec_g_tvnorms(struct v4l2_subdev *sd, v4l2_std_id *std)
{
	*std = V4L2_STD_ALL;

	return 0;
}

static int akdec_s_stream(struct v4l2_subdev *sd, int enable)
{
	struct akdec_port *port = to_akdec_port(sd);

	mutex_lock(&port->lock);
	port->streaming = enable;
	mutex_unlock(&port->lock);

	return 0;
}

/* The signal decides the rate, so setting it only reads it back. */
#ifdef AKDEC_BEFORE_6_8
static int akdec_frame_interval(struct v4l2_subdev *sd,
				struct v4l2_subdev_frame_interval *fi)
#else
static int akdec_frame_interval(struct v4l2_subdev *sd,
				struct v4l2_subdev_state *state,
				struct v4l2_subdev_frame_interval *fi)
#endif
{
	struct akdec_port *port = to_akdec_port(sd);

	mutex_lock(&port->lock);
	akdec_fill_interval(port->mode, port->std, &fi->interval);
	mutex_unlock(&port->lock);

	return 0;
}

static int akdec_enum_mbus_code(struct v4l2_subdev *sd,
				struct v4l2_subdev_state *state,
				struct v4l2_subdev_mbus_code_enum *code)
{
	if (code->index)
		return -EINVAL;

	code->code = to_akdec_port(sd)->code;

	return 0;
}

static int akdec_enum_frame_size(struct v4l2_subdev *sd,
				 struct v4l2_subdev_state *state,
				 struct v4l2_subdev_frame_size_enum *fse)
{
	struct akdec_port *port = to_akdec_port(sd);
	struct v4l2_mbus_framefmt fmt;
	const struct akdec_mode *mode;
	u32 index = 0;

	if (fse->code != port->code)
		return -EINVAL;

	for (mode = akdec_modes; mode < AKDEC_MODES_END; mode++) {
		/* As whole frames, 525i and 625i have listed these sizes. */
		if (mode->double_rate && port->quirks & AKDEC_RX_WHOLE_FRAMES)
			continue;
		if (index++ != fse->index)
			continue;

		akdec_fill_format(port, mode, &fmt);
		fse->min_width = fmt.width;
		fse->max_width = fmt.width;
		fse->min_height = fmt.height;
		fse->max_height = fmt.height;

		return 0;
	}

	return -EINVAL;
}

static int akdec_get_fmt(struct v4l2_subdev *sd,
			 struct v4l2_subdev_state *state,
			 struct v4l2_subdev_format *format)
{
	struct akdec_port *port = to_akdec_port(sd);

	mutex_lock(&port->lock);
	if (format->which == V4L2_SUBDEV_FORMAT_TRY)
		format->format = *akdec_try_format(sd, state);
	else
		akdec_fill_format(port, port->mode, &format->format);
	mutex_unlock(&port->lock);

	return 0;
}

static int akdec_set_fmt(struct v4l2_subdev *sd,
			 struct v4l2_subdev_state *state,
			 struct v4l2_subdev_format *format)
{
	struct akdec_port *port = to_akdec_port(sd);
	const struct akdec_mode *mode;
	int ret = 0;

	mutex_lock(&port->lock);

	mode = akdec_find_mode(port, &format->format);
	akdec_fill_format(port, mode, &format->format);

	if (format->which == V4L2_SUBDEV_FORMAT_TRY)
		*akdec_try_format(sd, state) = format->format;
	else
		ret = akdec_select(port, mode, port->std & mode->std ?: mode->std);

	mutex_unlock(&port->lock);

	return ret;
}

static int akdec_get_mbus_config(struct v4l2_subdev *sd, unsigned int pad,
				 struct v4l2_mbus_config *config)
{
	struct akdec_port *port = to_akdec_port(sd);

	config->type = port->endpoint.bus_type;
	config->bus.parallel = port->endpoint.bus.parallel;

	return 0;
}

static int akdec_open(struct v4l2_subdev *sd, struct v4l2_subdev_fh *fh)
{
	struct akdec_port *port = to_akdec_port(sd);

	mutex_lock(&port->lock);
	akdec_fill_format(port, port->mode, akdec_try_format(sd, fh->state));
	mutex_unlock(&port->lock);

	return 0;
}

/*
 * Not every receiver has a media device, so a link in sysfs tells user space
 * whose video nodes this port feeds.
 */
static int akdec_registered(struct v4l2_subdev *sd)
{
	return sysfs_create_link(&sd->dev->kobj, &sd->v4l2_dev->dev->kobj,
				 "receiver");
}

static void akdec_unregistered(struct v4l2_subdev *sd)
{
	sysfs_remove_link(&sd->dev->kobj, "receiver");
}

static const struct v4l2_subdev_video_ops akdec_video_ops = {
	.s_std = akdec_s_std,
	.g_std = akdec_g_std,
	.g_tvnorms = akdec_g_tvnorms,
	.s_stream = akdec_s_stream,
#ifdef AKDEC_BEFORE_6_8
	.g_frame_interval = akdec_frame_interval,
	.s_frame_interval = akdec_frame_interval,
#endif
};

static const struct v4l2_subdev_pad_ops akdec_pad_ops = {
	.enum_mbus_code = akdec_enum_mbus_code,
	.enum_frame_size = akdec_enum_frame_size,
	.get_fmt = akdec_get_fmt,
	.set_fmt = akdec_set_fmt,
	.get_mbus_config = akdec_get_mbus_config,
#ifndef AKDEC_BEFORE_6_8
	.get_frame_interval = akdec_frame_interval,
	.set_frame_interval = akdec_frame_interval,
#endif
};

static const struct v4l2_subdev_ops akdec_ops = {
	.video = &akdec_video_ops,
	.pad = &akdec_pad_ops,
};

static const struct v4l2_subdev_internal_ops akdec_internal_ops = {
	.open = akdec_open,
	.registered = akdec_registered,
	.unregistered = akdec_unregistered,
};

static int akdec_parse_endpoint(struct device *dev, struct device_node *node,
				struct v4l2_fwnode_endpoint *endpoint)
{
	struct v4l2_mbus_config_parallel *bus = &endpoint->bus.parallel;

	if (v4l2_fwnode_endpoint_parse(of_fwnode_handle(node), endpoint) ||
	    (endpoint->bus_type != V4L2_MBUS_BT656 &&
	     endpoint->bus_type != V4L2_MBUS_PARALLEL))
		return dev_err_probe(dev, -EINVAL,
				     "%pOF is no parallel bus: set bus-type to 6 (BT.656) or 5 (sync pins)\n",
				     node);

	if (!bus->bus_width)
		bus->bus_width = 8;
	if (bus->bus_width != 8 && bus->bus_width != 16)
		return dev_err_probe(dev, -EINVAL,
				     "%pOF has %u data lines: set bus-width to 8 or 16\n",
				     node, bus->bus_width);

	return 0;
}

/* Checks that both ends of the link point at each other and agree. */
static int akdec_check_link(struct akdec_port *port, struct device *dev,
			    struct device_node *local,
			    struct device_node *remote)
{
	struct device_node *back = of_graph_get_remote_endpoint(remote);
	struct v4l2_fwnode_endpoint other = { };
	bool mutual = back == local;
	int ret;

	of_node_put(back);
	if (!mutual)
		return dev_err_probe(dev, -EINVAL,
				     "%pOF does not link back: set its remote-endpoint to %pOF\n",
				     remote, local);

	ret = akdec_parse_endpoint(dev, local, &port->endpoint);
	if (ret)
		return ret;

	ret = akdec_parse_endpoint(dev, remote, &other);
	if (ret)
		return ret;

	if (other.bus_type != port->endpoint.bus_type ||
	    other.bus.parallel.bus_width != port->endpoint.bus.parallel.bus_width)
		return dev_err_probe(dev, -EINVAL,
				     "%pOF differs: give both endpoints the same bus-type and bus-width\n",
				     remote);

	return 0;
}

static int akdec_check_receiver(struct akdec_port *port, struct device *dev,
				struct device_node *receiver)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(akdec_receivers); i++) {
		if (of_device_is_compatible(receiver, akdec_receivers[i].compatible))
			port->quirks |= akdec_receivers[i].quirks;
	}

	if (port->quirks & AKDEC_RX_NEEDS_I2C_CLIENT)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "%pOF works only with I2C subdevices: use another receiver\n",
				     receiver);

	if (port->quirks & AKDEC_RX_NEEDS_SYNC_PINS &&
	    port->endpoint.bus_type == V4L2_MBUS_BT656)
		return dev_err_probe(dev, -EOPNOTSUPP,
				     "%pOF cannot receive BT.656: wire the sync pins and set bus-type to 5\n",
				     receiver);

	if (!of_device_is_available(receiver))
		return dev_err_probe(dev, -EINVAL,
				     "%pOF is disabled: set its status to \"okay\"\n",
				     receiver);

	return 0;
}

static int akdec_parse_dt(struct akdec_port *port, struct device *dev)
{
	struct device_node *local, *remote, *receiver;
	int ret;

	local = of_graph_get_endpoint_by_regs(dev->of_node, 0, -1);
	remote = of_graph_get_remote_endpoint(local);
	if (!remote) {
		of_node_put(local);
		return dev_err_probe(dev, -EINVAL,
				     "no receiver: add port/endpoint with a remote-endpoint\n");
	}

	receiver = of_graph_get_port_parent(remote);
	ret = akdec_check_link(port, dev, local, remote);
	if (!ret)
		ret = akdec_check_receiver(port, dev, receiver);

	of_node_put(receiver);
	of_node_put(remote);
	of_node_put(local);

	return ret;
}

static void akdec_unregister(void *data)
{
	struct akdec_port *port = data;

	v4l2_async_unregister_subdev(&port->sd);
	media_entity_cleanup(&port->sd.entity);
}

static int akdec_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct akdec_port *port;
	struct v4l2_subdev *sd;
	int ret;

	port = devm_kzalloc(dev, sizeof(*port), GFP_KERNEL);
	if (!port)
		return -ENOMEM;

	ret = akdec_parse_dt(port, dev);
	if (ret)
		return ret;

	/* On 16 lines, luma is on the upper eight. */
	port->code = port->endpoint.bus.parallel.bus_width == 16 ?
		     MEDIA_BUS_FMT_YUYV8_1X16 : MEDIA_BUS_FMT_UYVY8_2X8;
	port->mode = &akdec_modes[0];
	port->std = V4L2_STD_NTSC_M;
	mutex_init(&port->lock);

	sd = &port->sd;
	v4l2_subdev_init(sd, &akdec_ops);
	sd->owner = THIS_MODULE;
	sd->dev = dev;
	sd->internal_ops = &akdec_internal_ops;
	sd->flags |= V4L2_SUBDEV_FL_HAS_DEVNODE;
	sd->entity.function = MEDIA_ENT_F_ATV_DECODER;
	snprintf(sd->name, sizeof(sd->name), "akdec %s", dev_name(dev));

	port->pad.flags = MEDIA_PAD_FL_SOURCE;
	ret = media_entity_pads_init(&sd->entity, 1, &port->pad);
	if (ret)
		return ret;

	ret = v4l2_async_register_subdev(sd);
	if (ret) {
		media_entity_cleanup(&sd->entity);
		return dev_err_probe(dev, ret, "the receiver refused the subdevice\n");
	}

	return devm_add_action_or_reset(dev, akdec_unregister, port);
}

static const struct of_device_id akdec_of_match[] = {
	{ .compatible = "asahi-kasei,akdec-port" },
	{ }
};
MODULE_DEVICE_TABLE(of, akdec_of_match);

static struct platform_driver akdec_driver = {
	.probe = akdec_probe,
	.driver = {
		.name = "akdec-port",
		.of_match_table = akdec_of_match,
		/* Some receivers keep their pointer to an unbound subdevice. */
		.suppress_bind_attrs = true,
	},
};
module_platform_driver(akdec_driver);

MODULE_DESCRIPTION("Parallel output of an AKM analog video decoder");
MODULE_LICENSE("GPL");
