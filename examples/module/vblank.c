/*
 * A Linux driver for the Laguna's vertical interrupt
 *
 * Each read of /dev/vblank sleeps until a frame ends, and gives the number of
 * interrupts so far as a line of text. The card must be the machine's VGA.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */

#include <linux/interrupt.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/pci.h>

#define GD5462 0xd0
#define GD5464 0xd4
#define GD5465 0xd6

#define STATUS0     0x3c2 /* a port, with no place in the MMIO BAR */
#define IRQ_PENDING 0x80

#define CR11        (4 * 0x11)
#define IRQ_ARM     0x10
#define IRQ_DISABLE 0x20

static u8 __iomem *mmio;
static unsigned long frames;
static DECLARE_WAIT_QUEUE_HEAD(readers);

/* [interrupt] */
/* The pending bit is held at 0 for as long as IRQ_ARM is 0. */
static void clear_and_arm(void)
{
    u8 others = readb(mmio + CR11) & ~(IRQ_ARM | IRQ_DISABLE);

    writeb(others, mmio + CR11);
    writeb(others | IRQ_ARM, mmio + CR11);
}

static irqreturn_t vblank_interrupt(int irq, void *card)
{
    /* Other PCI devices may share the line. */
    if (!(inb(STATUS0) & IRQ_PENDING)) {
        return IRQ_NONE;
    }
    clear_and_arm();
    WRITE_ONCE(frames, frames + 1);
    wake_up_interruptible(&readers);
    return IRQ_HANDLED;
}
/* [end] */

static void disarm(void)
{
    writeb((readb(mmio + CR11) & ~IRQ_ARM) | IRQ_DISABLE, mmio + CR11);
}

static ssize_t vblank_read(struct file *file, char __user *to, size_t size,
                           loff_t *position)
{
    unsigned long before = READ_ONCE(frames);
    loff_t start = 0;
    char line[24];
    int length;

    if (wait_event_interruptible(readers, READ_ONCE(frames) != before)) {
        return -ERESTARTSYS;
    }
    length = scnprintf(line, sizeof(line), "%lu\n", READ_ONCE(frames));
    return simple_read_from_buffer(to, size, &start, line, length);
}

static const struct file_operations vblank_operations = {
    .owner = THIS_MODULE,
    .read = vblank_read,
};

static struct miscdevice vblank_device = {
    .minor = MISC_DYNAMIC_MINOR,
    .name = "vblank",
    .fops = &vblank_operations,
};

/* It does not claim the BARs, so the other examples can still map them. */
static int vblank_probe(struct pci_dev *card, const struct pci_device_id *id)
{
    int error;

    if (card->class >> 8 != PCI_CLASS_DISPLAY_VGA) {
        return -ENODEV;
    }
    error = pcim_enable_device(card);
    if (error) {
        return error;
    }
    mmio = pcim_iomap(card, card->device == GD5465 ? 1 : 0, 0);
    if (!mmio) {
        return -ENOMEM;
    }
    error = devm_request_irq(&card->dev, card->irq, vblank_interrupt,
                             IRQF_SHARED, "vblank", card);
    if (!error) {
        error = misc_register(&vblank_device);
    }
    if (!error) {
        clear_and_arm();
    }
    return error;
}

static void vblank_remove(struct pci_dev *card)
{
    misc_deregister(&vblank_device);
    /* A handler that ran meanwhile would arm the interrupt again. */
    disable_irq(card->irq);
    disarm();
    enable_irq(card->irq);
}

static const struct pci_device_id vblank_ids[] = {
    { PCI_VDEVICE(CIRRUS, GD5462) },
    { PCI_VDEVICE(CIRRUS, GD5464) },
    { PCI_VDEVICE(CIRRUS, GD5465) },
    {}
};

static struct pci_driver vblank_driver = {
    .name = "vblank",
    .id_table = vblank_ids,
    .probe = vblank_probe,
    .remove = vblank_remove,
};
module_pci_driver(vblank_driver);

MODULE_DESCRIPTION("The Cirrus Logic Laguna's vertical interrupt");
MODULE_LICENSE("GPL");
