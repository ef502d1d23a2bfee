from wdmgui.gui.drawing.label_placer import LabelPlacer
from wdmgui.gui.drawing.shapes import Label, Rect


def test_no_leader_runs_under_another_label_whichever_came_first():
    placer = LabelPlacer(Rect(0, 0, 400, 400))
    assert placer.place(Label("first", 40 + 16j), [100 + 100j])
    led = Label("led", 40 + 16j)
    assert placer.lead(led, {100 + 150j: 100 + 100j, 200 + 150j: 200 + 100j}, "#000000")
    assert led.centre == 200 + 150j
    assert not placer.place(Label("last", 40 + 16j), [200 + 100j])
