// SPDX-License-Identifier: GPL-2.0-only
/*
 * The hardware that QEMU lacks: an AK8859 on I2C bus 1, and a camera receiver
 *
 * The receiver's registers are plain memory. On each tick of a timer this
 * module reads from them how the real driver has set the receiver up, paints a
 * picture at the DMA address and raises the interrupt. The decoder stores what
 * is written to it, reports the norm in the parameter "pal", and receives a
 * caption pair with each frame of NTSC.
 */

#include <linux/bitops.h>
#include <linux/i2c.h>
#include <linux/interrupt.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of_address.h>
#include <linux/of_irq.h>
#include <linux/timer.h>

/* Slower than real video, which an emulated processor could not follow. */
#define TICK_MS			80

#define AK8859_ADDRESS		0x44
#define AK8859_REQUEST		0x13
#define AK8859_STATUS2		0x16
#define AK8859_CC		BIT(0)
#define AK8859_VIDEO_STATUS	0x18
#define AK8859_FOUND_NTSC	0x80
#define AK8859_FOUND_PAL	0x97
#define AK8859_CC1		0x19
#define AK8859_CC2		0x1a
#define AK8859_ID		0x21

#define VIN_MC			0x00
#define VIN_MC_ENABLE		BIT(0)
#define VIN_MC_MODE		(3 << 3)
#define VIN_MC_MODE_WOVEN	(3 << 3)
#define VIN_MC_EVEN_ON_TOP	BIT(21)
#define VIN_MS			0x04
#define VIN_MS_EVEN_FIELD	BIT(2)
#define VIN_MS_SLOT(slot)	((slot) << 3)
#define VIN_END_LINE		0x10
#define VIN_END_PIXEL		0x18
#define VIN_STRIDE		0x2c
#define VIN_BUFFER(slot)	(0x30 + 4 * (slot))
#define VIN_SLOTS		3
#define VIN_INTS		0x44
#define VIN_INTS_FIELD		BIT(4)
#define VIN_Y_SCALE		0x50
#define VIN_X_SCALE		0x54
#define VIN_DMR			0x58
#define VIN_DMR_PLANAR		BIT(1)

#define CSI_IF_CFG		0x04
#define CSI_IF_CFG_INTERLACED	BIT(21)
#define CSI_CAP			0x08
#define CSI_CAP_VIDEO		BIT(1)
#define CSI_BUFFER		0x50
#define CSI_INT_STA		0x74
#define CSI_INT_FRAME_AND_SYNC	0x82
#define CSI_HSIZE		0x80
#define CSI_VSIZE		0x84
#define CSI_LINE_LENGTH		0x88

static char *receiver;
module_param(receiver, charp, 0444);
MODULE_PARM_DESC(receiver, "Device tree path of the receiver");

static char *i2c;
module_param(i2c, charp, 0444);
MODULE_PARM_DESC(i2c, "Device tree path of the I2C controller");

static bool pal;
module_param(pal, bool, 0644);
MODULE_PARM_DESC(pal, "The signal is PAL, not NTSC");

static char window[64];
module_param_string(window, window, sizeof(window), 0444);
MODULE_PARM_DESC(window, "What the receiver was last set up to capture");

static DEFINE_SPINLOCK(decoder_lock);
static u8 decoder[256] = { [AK8859_ID] = 0x3b };

static void __iomem *regs;
static bool (*capture)(void);
static struct timer_list timer;
static int irq;

static s32 decoder_xfer(struct i2c_adapter *adapter, u16 address,
			unsigned short flags, char read_write, u8 reg, int size,
			union i2c_smbus_data *data)
{
	if (address != AK8859_ADDRESS)
		return -ENXIO;
	if (size != I2C_SMBUS_BYTE_DATA)
		return -EOPNOTSUPP;

	spin_lock_bh(&decoder_lock);
	decoder[AK8859_VIDEO_STATUS] = pal ? AK8859_FOUND_PAL : AK8859_FOUND_NTSC;
	if (read_write == I2C_SMBUS_READ) {
		data->byte = decoder[reg];
	} else {
		decoder[reg] = data->byte;
		if (reg == AK8859_REQUEST)
			decoder[AK8859_STATUS2] &= ~data->byte;
	}
	spin_unlock_bh(&decoder_lock);

	return 0;
}

static u32 decoder_functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_SMBUS_BYTE_DATA;
}

static const struct i2c_algorithm decoder_algorithm = {
	.smbus_xfer = decoder_xfer,
	.functionality = decoder_functionality,
};

static struct i2c_adapter adapter;

static u8 with_odd_parity(u8 character)
{
	return hweight8(character) % 2 ? character : character | 0x80;
}

/* The next pair waits for the last to be read, so a slow guest loses none. */
static void receive_caption(void)
{
	static const char text[] = "FROM THE REGISTERS. ";
	static unsigned int next;

	spin_lock(&decoder_lock);
	if (!pal && decoder[AK8859_REQUEST] & ~decoder[AK8859_STATUS2] & AK8859_CC) {
		decoder[AK8859_CC1] = with_odd_parity(text[next]);
		decoder[AK8859_CC2] = with_odd_parity(text[next + 1]);
		decoder[AK8859_STATUS2] |= AK8859_CC;
		next = (next + 2) % strlen(text);
	}
	spin_unlock(&decoder_lock);
}

/*
 * Paints grey UYVY, with a luma of 0x50 in the first field and 0xb0 in the
 * second. @field is that of the top row, and @woven makes the rows alternate.
 */
static void paint(phys_addr_t address, u32 stride, u32 rows, bool field, bool woven)
{
	u8 *row = phys_to_virt(address);

	for (; rows--; row += stride, field ^= woven)
		memset32((u32 *)row, field ? 0xb080b080 : 0x50805080, stride / 4);
}

static bool vin_capture(void)
{
	static unsigned int count;
	u32 mc = readl(regs + VIN_MC);
	u32 lines = readl(regs + VIN_END_LINE) + 1;
	u32 stride = readl(regs + VIN_STRIDE);
	bool woven = (mc & VIN_MC_MODE) == VIN_MC_MODE_WOVEN;
	bool scaled = readl(regs + VIN_X_SCALE) || readl(regs + VIN_Y_SCALE);
	bool field = woven ? mc & VIN_MC_EVEN_ON_TOP : count % 2;
	u32 slot = count % VIN_SLOTS;

	if (!(mc & VIN_MC_ENABLE)) {
		count = 0;
		return false;
	}

	snprintf(window, sizeof(window), "%ux%u%s%s", readl(regs + VIN_END_PIXEL) + 1,
		 lines, woven ? " woven" : "", scaled ? " scaled" : "");
	if (!(readl(regs + VIN_DMR) & VIN_DMR_PLANAR))
		stride *= 2;
	if (!scaled)
		paint(readl(regs + VIN_BUFFER(slot)), stride, lines << woven, field, woven);

	writel(VIN_MS_SLOT(slot) | (field ? VIN_MS_EVEN_FIELD : 0), regs + VIN_MS);
	writel(VIN_INTS_FIELD, regs + VIN_INTS);
	count++;

	return true;
}

/* This receiver plays one that stalls while it is set to the wrong norm. */
static bool csi_capture(void)
{
	bool woven = readl(regs + CSI_IF_CFG) & CSI_IF_CFG_INTERLACED;
	u32 rows = readl(regs + CSI_VSIZE) >> 16;

	if (!(readl(regs + CSI_CAP) & CSI_CAP_VIDEO) || rows == (pal ? 480 : 576))
		return false;

	snprintf(window, sizeof(window), "%ux%u%s", (readl(regs + CSI_HSIZE) >> 16) / 2,
		 rows, woven ? " woven" : "");
	paint(readl(regs + CSI_BUFFER) << 2, readl(regs + CSI_LINE_LENGTH) & 0xffff,
	      rows, false, woven);
	writel(CSI_INT_FRAME_AND_SYNC, regs + CSI_INT_STA);

	return true;
}

/* The guest has one processor, so no buffer is freed while this paints it. */
static void tick(struct timer_list *unused)
{
	receive_caption();
	if (capture())
		irq_set_irqchip_state(irq, IRQCHIP_STATE_PENDING, true);
	mod_timer(&timer, jiffies + msecs_to_jiffies(TICK_MS));
}

static int __init board_init(void)
{
	struct device_node *node = of_find_node_by_path(receiver);
	int ret;

	if (!node)
		return -ENODEV;

	capture = of_device_is_compatible(node, "renesas,rcar-gen2-vin") ?
		  vin_capture : csi_capture;
	regs = of_iomap(node, 0);
	irq = of_irq_get(node, 0);
	of_node_put(node);
	if (!regs)
		return -ENOMEM;

	strscpy(adapter.name, "akdec-board", sizeof(adapter.name));
	adapter.owner = THIS_MODULE;
	adapter.algo = &decoder_algorithm;
	adapter.nr = 1;
	adapter.dev.of_node = of_find_node_by_path(i2c);
	ret = i2c_add_numbered_adapter(&adapter);
	if (ret) {
		iounmap(regs);
		return ret;
	}

	timer_setup(&timer, tick, 0);
	mod_timer(&timer, jiffies);

	return 0;
}
module_init(board_init);

static void __exit board_exit(void)
{
	del_timer_sync(&timer);
	i2c_del_adapter(&adapter);
	iounmap(regs);
}
module_exit(board_exit);

MODULE_DESCRIPTION("Emulated decoder and camera receiver for akdec's tests");
MODULE_LICENSE("GPL");
