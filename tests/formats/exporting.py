from wdmgui.formats.exports.catalogue import Request, default_among, exports_for


def exported(project, ending, **options):
    """The content of an export that needs no picture."""
    export = default_among(exports_for(ending, options), project)
    return export.prepare(Request(project, ending), get_painter=None)()
